"""Formulas as they are written, and their values in mpmath and in SymPy."""
