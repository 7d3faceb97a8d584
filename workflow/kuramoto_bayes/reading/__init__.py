"""Reading recordings and sample sheets from files as people save them."""
