"""The white space of ANVL. Any other, such as a form feed or U+2028, is text."""

# Text that is copied from a web page has no-break spaces where its author typed ordinary ones.
BLANKS = " \t\xa0"
BLANK = f"[{BLANKS}]"
# Keyboards for Chinese and Japanese type a wide colon.
WIDE_COLONS = "\uff1a\ufe55\ufe13"
COLON = f"[:{WIDE_COLONS}]"
