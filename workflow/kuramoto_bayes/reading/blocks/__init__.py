"""What all layouts share: a block of rows under a header, its times and its series."""
