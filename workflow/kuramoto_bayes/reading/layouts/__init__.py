"""Each arrangement of a table, reduced to times and named series."""
