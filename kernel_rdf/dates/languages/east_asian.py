"""Chinese, Japanese and Korean dates, put into English.

A year counts only if it has four digits or a Western era, so the years of a reign or of the Republic give nothing.

>>> translation("1918年4月5日"), translation("紀元前551年頃"), translation("昭和25年")
('5 april 1918', 'circa 551 bc', None)
"""

import re
import unicodedata

from kernel_rdf.dates.points import MONTH_NAMES

_POINT = (
    r"(?P<about>大?[约約]|약)?(?:(?P<bc>紀元前|[公西]元前|기원전)|(?P<ad>西暦|[公西]元|서기))?(?P<year>[0-9]{1,4})[年년]"
    r"(?:(?P<decade>[代대])|(?P<season>[春夏秋冬][季天]?|[初末底]|봄|여름|가을|겨울)"
    r"|(?P<month>0?[1-9]|1[0-2])[月월](?:(?P<day>[0-9]{1,2})[日号號일](?:\([月火水木金土日]\)|星期.|.曜日|.요일)?)?)?"
    r"(?:(?P<roughly>頃|ごろ|ころ|左右|前[后後]|경)|(?P<before>[以之]前|이전)|(?P<after>[以之][后後]|以降|이후))?"
)
_LINK = r"[-~〜至到]|から"


def translation(phrase: str) -> str | None:
    """A simplified phrase in English, or None if it is not one date or a range of two."""
    pieces = re.split(_LINK, unicodedata.normalize("NFKC", phrase).replace(" ", "").removesuffix("まで"))
    if len(pieces) > 2 or (phrase.endswith("まで") and len(pieces) == 1):
        return None
    if len(pieces) == 2 and pieces[0][-1:].isdigit():
        # "1914-1918年" says "year" once.
        pieces[0] += "年"
    ends = [end for piece in pieces if (end := _point(piece))]
    if len(ends) < len(pieces):
        return None
    # In "公元前1600年-1046年" the era belongs to both.
    shares_era = ends[0].endswith(" bc") and not ends[-1].endswith((" bc", " ad"))
    return " to ".join(ends) + " bc" * shares_era


def _point(text: str) -> str | None:
    found = re.fullmatch(_POINT, text)
    if not found or (len(found["year"]) < 4 and not found["bc"] and not found["ad"]):
        return None
    words = (
        found["before"] and "before",
        found["after"] and "after",
        (found["about"] or found["roughly"]) and "circa",
        found["season"] and "part",
        found["day"],
        found["month"] and MONTH_NAMES[int(found["month"]) - 1],
        found["year"] + ("s" if found["decade"] else ""),
        found["bc"] and "bc",
        found["ad"] and not found["month"] and not found["decade"] and "ad",
    )
    return " ".join(word for word in words if word)
