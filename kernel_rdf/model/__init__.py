"""What everything passes through: terms, labels, values, entries and statements."""
