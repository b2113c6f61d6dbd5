"""Triples to text and back, with one module for each syntax."""
