"""The language mark that may open a text, as in `(en) For your own good`."""

import re

from kernel_rdf.model.statement import PLAIN

_ISO_639_1 = """
aa ab ae af ak am an ar as av ay az ba be bg bh bi bm bn bo br bs ca ce ch co cr cs cu cv cy da de dv dz ee el en eo
es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia id ie ig ii ik io is it iu ja jv ka kg
ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn
no nr nv ny oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta
te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu
"""
_LANGUAGES = frozenset(_ISO_639_1.split())
_MARK = re.compile(r"\(([a-z]{2})(?:[-_]([A-Za-z]{2}|[0-9]{3}))?\)[ \t]+(?=\S)")


def split_language(text: str) -> tuple[str, str]:
    """A text without its language mark, and the kind of literal that it makes.

    >>> split_language("(pt-br) Iracema"), split_language("(ca) 1900")[1], split_language("(zz) top")[1]
    (('Iracema', '@pt-BR'), '@ca', '')
    """
    mark = _MARK.match(text)
    if not mark or mark[1] not in _LANGUAGES:
        return text, PLAIN
    return text[mark.end() :], f"@{mark[1]}-{mark[2].upper()}" if mark[2] else f"@{mark[1]}"
