"""What can be practised. A topic and a seed always give the same problem."""

import random
from typing import Any

from stepsolver.errors import InputError, suggestion
from stepsolver.exams.blueprint import template_of
from stepsolver.exams.drawing import Drawer
from stepsolver.exams.questions import with_conventions_stated
from stepsolver.exams.variants import Solved, solved
from stepsolver.problem.loading import load
from stepsolver.problem.model import Problem

MAX_SEED = 999_999_999
_EDGES = ["Omega_p", "Omega_s"]
_BUTTERWORTH = ["N", "Omega_c", "poles", "H(s)"]
_CHEBYSHEV = ["N", "epsilon", "poles", "H(s)"]


def _design(family: str, method: str, ask: list[str], **more: Any) -> dict[str, Any]:
    return {"task": "design", "family": family, "method": method, "ask": ask, **more}


# Each is a question as a blueprint would put it, and what it asks for are its steps.
TOPICS: dict[str, dict[str, Any]] = {
    "butterworth": _design("butterworth", "analog", _BUTTERWORTH),
    "chebyshev": _design("chebyshev1", "analog", _CHEBYSHEV),
    "factor": {"task": "factor", "ask": ["poles", "H(s)"]},
    "bilinear": {"task": "convert", "method": "bilinear", "ask": ["H(z)", "y[n]"]},
    "impulse-invariance": {
        "task": "convert",
        "method": "impulse-invariance",
        "ask": ["H(z)", "y[n]"],
    },
    "butterworth-bilinear": _design("butterworth", "bilinear", [*_EDGES, *_BUTTERWORTH, "H(z)"]),
    "chebyshev-bilinear": _design("chebyshev1", "bilinear", [*_EDGES, *_CHEBYSHEV, "H(z)"]),
    "butterworth-impulse": _design("butterworth", "impulse-invariance", [*_BUTTERWORTH, "H(z)"]),
    "highpass": _design("butterworth", "bilinear", [*_EDGES, "N", "H(s)", "H(z)"], band="highpass"),
    "bandpass": _design(
        "butterworth",
        "analog",
        ["Omega_0", "B", "Omega_r", "N", "H(s)"],
        band="bandpass",
        orders=[2],
    ),
}


def fresh_seed() -> int:
    """Short enough to read out."""
    return random.randrange(1, 100_000)


def draw(topic: str, seed: int) -> Problem:
    """Every choice is stated in the problem, so that the hints fit the one right answer."""
    if topic not in TOPICS:
        hint = suggestion(topic[:100], TOPICS) or f" The topics are {', '.join(TOPICS)}."
        raise InputError(f"there is no topic '{topic[:100]}'.{hint}", "topic")
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"it must be a whole number from 0 to {MAX_SEED}.", "seed")
    template = template_of(1, {"orders": [random.Random(seed).choice((2, 2, 3))]} | TOPICS[topic])
    for problem in Drawer(template, seed).problems(template.orders):
        if isinstance(solved((template, problem.to_dict(), seed)), Solved):
            # This style finds the cutoff before the poles, as the steps do.
            return load(with_conventions_stated(problem), style="ripple")
    raise InputError("it gives no problem of this kind. Try another.", "seed")
