"""The stages between an input and an output, which the API and the command line both use."""
