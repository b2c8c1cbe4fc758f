"""Values for what a blueprint leaves out: numbers that a teacher would choose.

`settle` fixes, once for the whole exam, whatever decides the amount of work. `fill` then draws the
numbers for one paper; `fineness` counts up when the rounder ones have been used up.
"""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stepsolver.errors import InputError
from stepsolver.problem.edges import has_two_edges
from stepsolver.problem.keys import TOPICS
from stepsolver.reading.units import FREQUENCY, HERTZ, RATE, read_measure, split_unit

Keys = dict[str, Any]
FINENESSES = (0, 1, 2)

_RIPPLES = (
    (0.5, 1, 1.5, 2, 3),
    (0.5, 1, 1.5, 2, 2.5, 3),
    (0.2, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3),
)
_ATTENUATIONS = (range(10, 61, 5), range(10, 61, 2), range(10, 61))
_GAINS = {
    "passband_gain": (0.75, 0.8, 0.85, 0.9),
    "stopband_gain": (0.01, 0.05, 0.1, 0.15, 0.2, 0.25),
}
_HUNDREDTHS = (range(10, 91, 5), range(10, 91, 2), range(10, 91))  # of half the sample rate
_TELLING = {"magnitude_squared": "factor", "topic": "derive", "H": "convert"}
_PERIODS = (1, 0.5, 0.2, 0.1)
_PASSBAND_PLACES = {"lowpass": (0,), "highpass": (1,), "bandpass": (1, 2), "bandstop": (0, 3)}


@dataclass(frozen=True)
class Plan:
    keys: Keys
    orders: tuple[int, ...]  # to be tried in turn; empty when the blueprint leaves no choice
    has_complex_poles: bool


def settle(keys: Keys, orders: tuple[int, ...], draw: random.Random) -> Plan:
    task = keys.get("task") or next(
        (task for key, task in _TELLING.items() if key in keys), "design"
    )
    band = keys.get("band", "lowpass")
    is_lowpass = band == "lowpass"
    methods = (
        ["bilinear", "impulse-invariance"] if is_lowpass and "route" not in keys else ["bilinear"]
    )
    usual: dict[str, Keys] = {
        "design": {
            "family": draw.choice(["butterworth", "chebyshev1"]),
            "band": band,
            "method": draw.choice(methods),
        },
        "convert": {"method": draw.choice(methods[:1] if "match" in keys else methods)},
        "transform": {"band": draw.choice(["highpass", "bandpass"])},
    }
    settled = {"task": task} | usual.get(task, {})
    is_open = {"design": "order", "factor": "magnitude_squared", "derive": "task"}.get(task, "H")
    has_edges = task == "design" and {"passband", "stopband"} <= keys.keys()
    if not orders and is_open not in keys and task != "derive":
        orders = (
            (2, 4) if keys.get("route") == "sections" else (2, 3, 4, 5, 6) if has_edges else (2, 3)
        )
        orders = () if has_edges and _has_levels(keys) else orders
    return Plan(settled, orders, draw.random() < 0.5)


def _has_levels(keys: Keys) -> bool:
    pairs = (("passband_ripple", "passband_gain"), ("stopband_attenuation", "stopband_gain"))
    return all(keys.keys() & set(pair) for pair in pairs)


@dataclass(frozen=True)
class Draw:
    random: random.Random
    plan: Plan
    order: int
    fineness: int

    def integers(self, count: int, most: int) -> list[int]:
        return sorted(self.random.sample(range(1, most * (1 + self.fineness) + 1), count))

    def factors(self) -> str:
        """Stable factors in s with small whole roots, to the wanted order."""
        pairs = self.order // 2 if self.plan.has_complex_poles else 0
        text = "".join(
            f"(s+{pole})" for pole in self.integers(self.order - 2 * pairs, max(6, self.order))
        )
        for decay in self.integers(pairs, max(4, pairs)):
            text += f"(s^2+{2 * decay}s+{decay**2 + self.integers(1, 5)[0] ** 2})"
        return text if text.count("(") == 1 else f"({text})"


def fill(keys: Keys, draw: Draw) -> Keys:
    keys = draw.plan.keys | keys
    filled = keys | {
        key: value for key, value in _FILLERS[keys["task"]](keys, draw).items() if key not in keys
    }
    return {key: value for key, value in filled.items() if value is not None}


def _design(keys: Keys, draw: Draw) -> Keys:
    choice, band, fineness = draw.random.choice, keys["band"], draw.fineness
    edges = _edges(keys, draw, 4 if has_two_edges(band) else 2)
    passband = [edges[k] for k in _PASSBAND_PLACES.get(band, (0,))]
    stopband = [edge for edge in edges if edge not in passband]
    by_order = not keys.keys() & {"passband", "stopband", "passband_width", "stopband_width"} and (
        keys.keys() & {"order", "cutoff", "bandwidth"}
    )
    if "centre" in keys:
        drawn: Keys = {"order": draw.order} if by_order else {}
    elif by_order:
        drawn = {"order": draw.order, "cutoff": _one_or_two(passband)}
    else:
        drawn = {"passband": _one_or_two(passband), "stopband": _one_or_two(stopband)}
    in_gains = keys.keys() & _GAINS.keys()
    levels = {
        ("passband_ripple", "passband_gain"): (_RIPPLES, ("chebyshev1", "elliptic")),
        ("stopband_attenuation", "stopband_gain"): (_ATTENUATIONS, ("chebyshev2", "elliptic")),
    }
    for (decibels, gain), (grids, families) in levels.items():
        if not keys.keys() & {decibels, gain} and (not by_order or keys["family"] in families):
            drawn |= (
                {gain: choice(_GAINS[gain])} if in_gains else {decibels: choice(grids[fineness])}
            )
    if keys["method"] != "analog" and _unit_of(keys) == HERTZ and "T" not in keys:
        drawn["sample_rate"] = "8 kHz"
    return drawn


def _one_or_two(edges: list[str]) -> Any:
    return edges if edges[1:] else edges[0]


def _given_edges(keys: Keys) -> list[str]:
    given = (keys.get(key, []) for key in ("passband", "stopband", "cutoff"))
    return [
        str(edge) for value in given for edge in (value if isinstance(value, list) else [value])
    ]


def _unit_of(keys: Keys) -> str:
    return next((split_unit(edge, FREQUENCY)[1] for edge in _given_edges(keys)), "")


def _edges(keys: Keys, draw: Draw, count: int) -> list[str]:
    """Ascending, and in the unit of any edge that is given."""
    shares = sorted(draw.random.sample(_HUNDREDTHS[draw.fineness], count))
    if keys["method"] == "analog":
        given = [
            float(read_measure(edge, FREQUENCY)) for edge in _given_edges(keys) if "," not in edge
        ]
        scale = 10 ** (len(f"{max(given):.0f}") - 2) * draw.random.choice([1, 10]) if given else 10
        return [f"{share * scale:g} {_unit_of(keys) or 'rad/s'}" for share in shares]
    if "sample_rate" in keys or _unit_of(keys) == HERTZ:
        rate = float(read_measure(str(keys.get("sample_rate", 8000)), RATE))
        return [f"{float(f'{share * rate / 200:.3g}'):g} Hz" for share in shares]
    return [f"{share / 100:g}pi" for share in shares]


def _convert(keys: Keys, draw: Draw) -> Keys:
    drawn: Keys = {"H": f"{draw.integers(1, 10)[0]}/{draw.factors()}"} if "H" not in keys else {}
    if not keys.keys() & {"sample_rate", "match"}:
        drawn["T"] = draw.random.choice(_PERIODS)
    return drawn


def _transform(keys: Keys, draw: Draw) -> Keys:
    count = 2 if has_two_edges(keys["band"]) else 1
    if re.search("z", str(keys.get("H", ""))):
        edges = _edges({"method": "bilinear"} | keys, draw, count)
        return {"from_cutoff": "0.5pi", "cutoff": _one_or_two(edges)}
    prototypes = {1: "1/(s+1)", 2: "1/(s^2+sqrt(2)s+1)", 3: "1/((s+1)(s^2+s+1))"}
    if "H" not in keys and draw.order not in prototypes:
        raise InputError("above order 3, give the low-pass filter H.", "orders")
    edges = [
        f"{edge} rad/s"
        for edge in draw.integers(count, 20 if count == 2 else 10 ** (2 + draw.fineness // 2) // 2)
    ]
    return {"H": prototypes.get(draw.order), "from_cutoff": "1 rad/s", "cutoff": _one_or_two(edges)}


def _factor(_: Keys, draw: Draw) -> Keys:
    (gain,), (cutoff,) = draw.integers(1, 6), draw.integers(1, 20)
    ratio = f"(Omega/{cutoff})" if cutoff > 1 else "Omega"
    return {"magnitude_squared": f"{gain**2}/(1+{ratio}^{2 * draw.order})"}


def _realise(keys: Keys, draw: Draw) -> Keys:
    if "H" in keys:
        return {"structures": "direct-form-2"}
    tenths = draw.random.sample([n for n in range(-9, 10) if n], min(2 * draw.order - 1, 18))
    factors = [f"(1{n / 10:+g}z^-1)" for n in tenths]
    above, below = "".join(factors[draw.order :]), "".join(factors[: draw.order])
    return {"H": f"{draw.integers(1, 2)[0]}{above}/({below})", "structures": "direct-form-2"}


def _derive(_: Keys, draw: Draw) -> Keys:
    return {"topic": draw.random.choice(TOPICS)}


_FILLERS: dict[str, Callable[[Keys, Draw], Keys]] = {
    "design": _design,
    "convert": _convert,
    "transform": _transform,
    "factor": _factor,
    "realise": _realise,
    "derive": _derive,
}
