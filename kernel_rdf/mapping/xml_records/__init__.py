"""Crosswalks from XML records and MARC to ERCs. Readers of files and the derived layer share them."""
