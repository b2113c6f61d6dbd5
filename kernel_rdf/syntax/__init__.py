"""The syntax of a record in each dialect, and of its values. Formats and the mapping both build on it."""
