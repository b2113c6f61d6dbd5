"""The limits on input. Below them, time and memory grow linearly."""

RECORD_BYTES = 16 * 1024 * 1024
RECORD_VALUES = 250_000
LABEL_LENGTH = 10_000
MAP_ROWS = 10_000
MAP_PATTERN_LENGTH = 10_000
NESTING = 100
XML_ENTITY_LENGTH = 1024
STORE_SECONDS = 60.0  # for one request to a SPARQL server, unless more is allowed

RECORD_TOO_LARGE = f"the record is larger than the limit of {RECORD_BYTES // 2**20} MiB"
TOO_MANY_VALUES = f"the record has more than the limit of {RECORD_VALUES:,} elements or values"
TOO_DEEP = f"the nesting is deeper than the limit of {NESTING} levels"
