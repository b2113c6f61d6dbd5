"""XML that is not RDF: library and repository records, alone or in any wrapper."""
