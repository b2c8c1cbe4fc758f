"""A solved problem: the working, its cross-check, and every way of reading them."""
