"""A derivation as data: quantities, and the steps that show them. It knows no filters."""
