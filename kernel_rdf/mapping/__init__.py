"""Entries to triples and back: subject, Kernel layer, derived layer, layout, and RDF that others wrote."""
