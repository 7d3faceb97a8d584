"""Pages that can be sent on, written from stored results."""
