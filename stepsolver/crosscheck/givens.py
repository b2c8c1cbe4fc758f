"""A problem's givens as doubles."""

import numpy as np

from stepsolver.crosscheck import floats
from stepsolver.crosscheck.claims import Expected
from stepsolver.problem.model import Design, Edges, Level, Sampling

Frequencies = tuple[float, ...]


def sampling_times(
    sampling: Sampling | None, expected: Expected, letters: dict[str, float] | None = None
) -> tuple[float, float | None]:
    """The T of the mapping, and the interval that turns Hz into rad/sample."""
    if sampling is None:
        return 1.0, None
    interval = 1 / floats.real(sampling.rate) if sampling.rate else None
    period = floats.real(sampling.period, letters) if sampling.period else interval or 1.0
    if sampling.match:
        analog, digital = (
            floats.radians(sampling.match[0], None),
            floats.radians(sampling.match[1], interval),
        )
        period = float((2 * np.expm1(1j * digital) / (np.exp(1j * digital) + 1)).imag / analog)
        expected.note({"Omega_a": analog, "omega_d": digital})
    expected.note({"T": period})
    return period, interval or period


def note_levels(problem: Design, expected: Expected) -> tuple[float, tuple[float, float]]:
    """The ripple, and the attenuation on each side, in dB; NaN for what is not given."""

    def decibels(level: Level | None) -> float:
        if level is None:
            return np.nan
        given = floats.real(level.given)
        return float(-20 * np.log10(given)) if level.is_gain else given

    ripple = decibels(problem.ripple)
    sides = [decibels(level) for level in problem.attenuation] or [np.nan]
    expected.note({"alpha_s1": sides[0], "alpha_s2": sides[-1]})
    expected.note({"alpha_p": ripple, "K_p": -ripple, "delta_p": 1 - 10 ** (-ripple / 20)})
    expected.note({"alpha_s": max(sides), "K_s": -max(sides), "delta_s": 10 ** (-max(sides) / 20)})
    return ripple, (sides[0], sides[-1])


def note_edges(
    label: str, edges: Edges | None, interval: float | None, warps: bool, expected: Expected
) -> Frequencies:
    """Every edge in rad/sample, or in rad/s when there is no sampling interval."""
    if edges is None:
        return ()
    letter = "omega" if interval else "Omega"
    found = [floats.radians(edge, interval) for edge in edges.given]
    if edges.centre:
        warps = warps and interval is not None
        centre = floats.radians(edges.centre, interval)
        middle = np.tan(centre / 2) if warps else centre
        if edges.width:
            width = floats.radians(edges.width, interval)
            expected.note({f"{letter}_{label}_width": width})
            spread = np.tan(width / 2) * (1 + middle**2) if warps else width
            edge = np.hypot(middle, spread / 2) + spread / 2
        else:
            edge = np.tan(found[0] / 2) if warps else found[0]
        pair = np.sort([edge, middle**2 / edge])
        found = list(2 * np.arctan(pair) if warps else pair)
        expected.note({f"{letter}_centre": centre})
    sides = ("1", "2") if len(found) == 2 else ("",)
    expected.note(
        {f"{letter}_{label}{side}": edge for side, edge in zip(sides, found, strict=True)}
    )
    return tuple(found)
