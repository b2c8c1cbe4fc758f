"""What a worked solution asserts, and what the float path expects of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from stepsolver.formula.nodes import Expr

Array: TypeAlias = NDArray[Any]
Response: TypeAlias = Callable[[Array], Array]

RELATIVE_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Zpk:
    zeros: Array
    poles: Array
    gain: complex

    def __call__(self, points: Array) -> Array:
        """Summed in logarithms, since a product of sixty distances can overflow."""
        above, below = (
            np.log(np.asarray(points, complex)[..., None] - roots).sum(axis=-1)
            for roots in (self.zeros, self.poles)
        )
        return np.asarray(np.exp(np.log(complex(self.gain)) + above - below))

    @property
    def excess(self) -> int:
        return len(self.poles) - len(self.zeros)


@dataclass(frozen=True)
class Claims:
    """`letters` holds the numbers that were put in for any letters of the problem."""

    quantities: Mapping[str, complex]
    analog: Zpk | None = None
    analog_polynomials: tuple[Array, Array] | None = None
    sections: Array | None = None
    digital_polynomials: tuple[Array, Array] | None = None
    meets_spec: bool | None = None
    structures: Any = None  # as in the JSON
    fixed_point: Any = None  # as in the JSON
    letters: Mapping[str, float] = field(default_factory=dict)
    equalities: tuple[tuple[Expr, Expr], ...] = ()


@dataclass
class Expected:
    """`slack` is an absolute allowance, for a value that is small by cancellation."""

    values: dict[str, complex] = field(default_factory=dict)
    slack: dict[str, float] = field(default_factory=dict)
    analog: Response | None = None
    digital: Response | None = None
    meets_spec: bool | None = None

    def note(self, values: Mapping[str, Any], suffix: str = "", slack: float = 0.0) -> None:
        for name, value in values.items():
            self.values[name + suffix] = complex(value)
            self.slack[name + suffix] = slack
