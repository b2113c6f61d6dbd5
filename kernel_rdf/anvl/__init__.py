"""Text to entries and back: chunks, lines, dialects and the syntax of values."""
