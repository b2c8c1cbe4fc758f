"""The filter formulas. Each method writes its working into a `Derivation`, always named `d`."""
