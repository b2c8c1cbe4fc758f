"""The bundled problems, and the results and printed answers recorded for the classic ones.

The results were computed with SciPy and mpmath. Whether a printed answer is right is
model-labelled.
"""

import json
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = json.loads((ROOT / "tests/data/worked_examples.json").read_text(encoding="utf-8"))
BUNDLED = sorted(path.stem for path in (ROOT / "problems").glob("*.toml"))

CHEBYSHEV = {
    "family": "chebyshev1",
    "method": "bilinear",
    "passband": "0.2pi",
    "stopband": "0.6pi",
    "passband_gain": 0.8,
    "stopband_gain": 0.2,
}


def changed(problem, **changes):
    """The problem with other values; None takes a key out."""
    return {key: value for key, value in (problem | changes).items() if value is not None}


def words(solution, **options):
    """The solution as text on one line, for finding a sentence in."""
    return " ".join(solution.render("text", **options).split())
