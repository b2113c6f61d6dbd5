"""`python -m kernel_rdf`."""

import sys

from kernel_rdf.cli import main

if __name__ == "__main__":
    sys.exit(main())
