"""Dates in languages other than English, which are put into English and then read."""
