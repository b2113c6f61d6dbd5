"""MARC 21 in its binary form."""
