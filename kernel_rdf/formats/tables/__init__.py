"""Tables: CSV, TSV, workbooks and JSON Lines."""
