"""An answer taken apart into real numbers, each under a label."""

import numpy as np

from stepsolver.marking.batch import Array, degree
from stepsolver.marking.names import ANALOG, DIGITAL, POLES, RECURSION, ZEROS

ROOTS, FUNCTIONS = (POLES, ZEROS), (ANALOG, DIGITAL, RECURSION)
_NOISE = 1e-10


def numbers_in(name: str, parts: tuple[Array, ...]) -> dict[str, Array]:
    """`parts` are a target's arrays. Each number keeps its cases, of which the first decides."""
    if name in ROOTS:
        return _roots("p" if name == POLES else "z", parts[0])
    if name in FUNCTIONS:
        return _coefficients(name, *(part.real for part in parts))
    return {name: parts[0][:, 0].real}


def _roots(letter: str, cases: Array) -> dict[str, Array]:
    """A real root has two numbers like a pair, so their count does not tell odd from even."""
    noise = _NOISE * (abs(cases[0]).max() or 1)
    upper = [root for root in cases.T if root[0].imag > -noise]
    upper.sort(key=lambda root: (-round(root[0].imag / noise), root[0].real))
    return {
        f"{side} {letter}_{k}": values * (abs(values[0]) > noise)
        for k, root in enumerate(upper, 1)
        for side, values in (("Re", root.real), ("Im", root.imag))
    }


def _coefficients(name: str, above: Array, below: Array) -> dict[str, Array]:
    """Without those that are zero, and without the denominator's leading 1."""
    top, leading = max(degree(above), degree(below)), np.flatnonzero(below[0])[0]
    feedback = ("c", -below) if name == RECURSION else ("a", below)
    numbers = {}
    for letter, side in (("b", above), feedback):
        # The coefficients of H(s) have different units, so none is small beside another.
        noise = 0 if name == ANALOG else _NOISE * abs(side[0]).max()
        for k, cases in enumerate(side.T):
            if abs(cases[0]) > noise and (letter == "b" or k != leading):
                numbers[f"{letter}_{top - k if name == ANALOG else k}"] = cases
    return numbers
