"""Read, extract, fit and judge a recording."""
