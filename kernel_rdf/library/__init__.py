"""What `kernel_rdf` hands on: records, and the functions that read, write and convert them."""
