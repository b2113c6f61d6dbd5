"""From records to what people see. Nothing here knows of requests."""
