"""A problem, one class for each task."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from stepsolver.formula.nodes import Expr
from stepsolver.formula.numeric import Value, mp
from stepsolver.reading.units import RAD_PER_SECOND, Measure


@dataclass(frozen=True)
class Reading:
    """How a question's words became keys. `assumptions` name macros in the wording."""

    from_words: tuple[str, ...]
    given_beside: tuple[str, ...]
    assumptions: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A validated problem. `stepsolver.load` makes one, and `stepsolver.solve` takes it."""

    task: str
    title: str
    statement: str
    style: str
    find: tuple[str, ...]
    structures: tuple[str, ...]
    word_length: int | None
    _keys: Mapping[str, Any] = field(repr=False, compare=False)
    reading: Reading | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The problem's keys, fit for JSON and for `solve`."""
        return deepcopy(dict(self._keys))


@dataclass(frozen=True)
class Level:
    """An attenuation in dB, or the gain that stands for it."""

    given: Measure
    is_gain: bool

    @property
    def decibels(self) -> Value:
        return -20 * mp.log10(self.given.value) if self.is_gain else self.given.value


@dataclass(frozen=True)
class Edges:
    """One edge or two. With a `centre`, one edge or the `width` is enough for two."""

    given: tuple[Measure, ...]
    centre: Measure | None = None
    width: Measure | None = None

    @property
    def unit(self) -> str:
        return (self.centre or self.given[0]).unit


@dataclass(frozen=True)
class Sampling:
    """How the filter goes from s to z."""

    method: str
    period: Measure | None = None
    rate: Measure | None = None
    match: tuple[Measure, Measure] | None = None  # an analog and a digital frequency
    scale_by_period: bool = True
    zeros_at_infinity: str = "nyquist"
    matches_gain: bool = True
    gain_at: Measure | None = None


@dataclass(frozen=True)
class Specification:
    passband: Edges
    stopband: Edges


@dataclass(frozen=True, kw_only=True)
class Design(Problem):
    family: str
    band: str
    route: str
    sampling: Sampling | None  # None for an analog filter
    specification: Specification | None  # None when the order and the cutoff are given
    ripple: Level | None
    attenuation: tuple[Level, ...]
    order: int | None
    cutoff: Edges | None
    exact_edge: str
    centring: str  # the edges about whose centre a band-stop filter is made
    from_cutoff: Measure | None

    @property
    def method(self) -> str:
        return self.sampling.method if self.sampling else "analog"

    @property
    def has_analog_cutoff(self) -> bool:
        """A cutoff in rad/s belongs to the analog filter itself, and is not warped."""
        return self.cutoff is not None and self.cutoff.unit == RAD_PER_SECOND

    @property
    def warps(self) -> bool:
        """Whether the band's edges are symmetric in tan(ω/2), rather than in frequency."""
        return self.method == "bilinear" or self.route != "analog"


@dataclass(frozen=True, kw_only=True)
class Convert(Problem):
    transfer: Expr
    sampling: Sampling


@dataclass(frozen=True, kw_only=True)
class Transform(Problem):
    transfer: Expr
    variable: str
    band: str
    from_cutoff: Measure
    cutoff: Edges
    rate: Measure | None


@dataclass(frozen=True, kw_only=True)
class Factorisation(Problem):
    magnitude_squared: Expr


@dataclass(frozen=True, kw_only=True)
class Realise(Problem):
    transfer: Expr


@dataclass(frozen=True, kw_only=True)
class Derive(Problem):
    topic: str
    order: int | None
