"""The text of a literal that holds HTML or XML."""

import html
import re

from kernel_rdf.model.namespaces import RDF

_MARKUP_TYPES = (RDF + "XMLLiteral", RDF + "HTML")
# A plain literal is taken for markup only by a tag that ordinary text, such as "a < b", does not have.
_SIGN = re.compile(r"</(?:[abipu]|em|strong|span|div|su[bp]|li|h[1-6]|italic|jats:\w+)>|<br ?/?>", re.I)
_BLOCK_TAG = re.compile(r"</?(?:jats:)?(?:p|br|div|li|tr|td|h[1-6]|title|sec)(?:[\s/][^<>]*)?>", re.I)
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")


def without_markup(text: str, kind: str) -> str:
    """Tags go, and character references become their characters.

    >>> without_markup("<p>H<sub>2</sub>O &amp; ice</p><p>Snow</p>", ""), without_markup("a <b> c", "")
    ('H2O & ice Snow', 'a <b> c')
    """
    if kind in _MARKUP_TYPES or ("<" in text and _SIGN.search(text)):
        return " ".join(html.unescape(_TAG.sub("", _BLOCK_TAG.sub(" ", text))).split())
    return text
