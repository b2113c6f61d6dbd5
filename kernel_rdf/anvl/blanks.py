"""The white space of ANVL. Any other, such as a form feed or U+2028, is text."""

# Text that is copied from a web page has no-break spaces where its author typed ordinary ones.
BLANKS = " \t\xa0"
BLANK = f"[{BLANKS}]"
