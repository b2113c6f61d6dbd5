"""One module for each route: a request in, a response out."""
