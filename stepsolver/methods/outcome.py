"""What a method hands back beside its record."""

from dataclasses import dataclass, field

from stepsolver.formula.nodes import Expr
from stepsolver.methods.filter import Filter
from stepsolver.methods.fixed_point import FixedPoint
from stepsolver.methods.structures import Structure
from stepsolver.methods.verification import Band


@dataclass(frozen=True)
class Outcome:
    """A part that does not apply to the task is None."""

    order: int | None = None
    analog: Filter | None = None
    digital: Filter | None = None
    is_stable: bool | None = None
    meets_spec: bool | None = None
    bands: tuple[Band, ...] = ()
    structures: tuple[Structure, ...] = ()
    fixed_point: FixedPoint | None = None
    # What a proof asserts, and numbers for its letters at which the float path can test it.
    equalities: tuple[tuple[Expr, Expr], ...] = ()
    letters: dict[str, float] = field(default_factory=dict)

    @property
    def final(self) -> Filter | None:
        return self.digital or self.analog
