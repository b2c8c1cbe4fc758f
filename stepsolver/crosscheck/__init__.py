"""The independent check: the problem worked again in NumPy doubles, by other roads.

Nothing here imports the derivation or the methods. It starts from the problem, and meets the
worked solution only as the plain numbers in `Claims`.
"""
