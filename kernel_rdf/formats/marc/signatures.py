"""How binary MARC starts. The table of formats imports this, so it stays light."""

import re

from kernel_rdf.formats.base import Sample

# A leader, then a directory of numbers, which ends in a field terminator.
_START = rb"(?:\xef\xbb\xbf)?\s{0,8}[ -~]{12}[0-9 ]{5}[^\x1e\n]{7}(?:[0-9A-Za-z ]{3}[0-9]{9})[ -~]*+\x1e"


def is_marc(sample: Sample) -> object:
    return b"\x1e" in sample.data and re.match(_START, sample.data)
