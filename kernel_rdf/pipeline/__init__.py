"""The one road from sources to a sink, which every function and command that reads records takes."""
