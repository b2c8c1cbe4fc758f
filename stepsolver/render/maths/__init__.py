"""Printing formulas, in lines that fit."""
