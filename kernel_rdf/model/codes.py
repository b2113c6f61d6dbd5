"""The standard value codes (Kernel section 9.3) and the %-escapes (section 9.5)."""

from typing import NamedTuple


class ValueCode(NamedTuple):
    """A code such as `(:unav)`: how a page words it, and whether it leaves an ERC a stub."""

    words: str
    definition: str
    missing: bool


VALUE_CODES = {
    "unac": ValueCode("inaccessible for now", "The value exists but cannot be reached at the moment.", True),
    "unal": ValueCode("withheld", "The value is left out on purpose.", True),
    "unap": ValueCode("not applicable", "The question does not arise for this object.", True),
    "unas": ValueCode("unassigned", "Nobody gave the object such a value, as with an untitled work.", True),
    "unav": ValueCode("unavailable", "The value is not at hand; it may or may not be known elsewhere.", True),
    "unkn": ValueCode("unknown", "It is established that nobody knows the value.", True),
    "none": ValueCode("none", "There is no such value, and there will not be one.", True),
    "null": ValueCode("empty", "The value is empty, and the emptiness means something.", False),
    "tba": ValueCode("to be announced", "The value will be supplied later.", False),
    "etal": ValueCode("and others", "Stands for more values than are worth listing.", False),
    "at": ValueCode("found at", "The text is the address of the value, not the value.", False),
}
MISSING_CODES = frozenset(name for name, code in VALUE_CODES.items() if code.missing)

# larkm, an ARK resolver, writes `:at` for a value that nobody gave. No real value is one of these.
BARE_CODES = frozenset(f":{name}" for name in ("at", *MISSING_CODES))

# fmt: off
ESCAPES = {
    "sp": " ", "ex": "!", "dq": '"', "ns": "#", "do": "$", "pe": "%", "am": "&", "sq": "'", "op": "(", "cp": ")",
    "as": "*", "pl": "+", "co": ",", "pd": ".", "sl": "/", "cn": ":", "sc": ";", "lt": "<", "eq": "=", "gt": ">",
    "qu": "?", "at": "@", "ox": "[", "ls": "\\", "cx": "]", "vb": "|", "nu": "\0", "%": "%", "_": "",
}
# fmt: on
