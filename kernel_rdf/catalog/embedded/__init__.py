"""The back end that is a directory: immutable generations of an Oxigraph store, each with a search index."""
