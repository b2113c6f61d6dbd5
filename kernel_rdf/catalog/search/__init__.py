"""What a search asks for and what a record offers to it, whichever back end runs the search."""
