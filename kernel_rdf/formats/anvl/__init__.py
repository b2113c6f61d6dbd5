"""ANVL files: where their records begin and end, and what stands around them."""
