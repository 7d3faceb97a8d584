"""A file for each family of exports. `LAYOUTS` in reading/table.py lists them."""
