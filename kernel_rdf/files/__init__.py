"""Bytes in and out: opening, unpacking, decoding, recognising formats, and writing whole files."""
