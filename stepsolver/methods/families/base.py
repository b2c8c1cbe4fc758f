"""What every family of low-pass filters provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from stepsolver.derivation.quantity import Quantity
from stepsolver.derivation.record import Derivation
from stepsolver.formula.functions import sqrt
from stepsolver.formula.nodes import ONE, Expr
from stepsolver.methods.tolerances import Tolerances
from stepsolver.reading.units import RAD_PER_SECOND


@dataclass(frozen=True)
class LowpassEdges:
    """`mark` is a prime for the prototype of another band, whose frequencies have no unit."""

    passband: Quantity
    stopband: Quantity
    mark: str = ""

    @property
    def unit(self) -> str:
        return "" if self.mark else RAD_PER_SECOND


@dataclass(frozen=True)
class Prototype:
    """Upper-half-plane roots, any real pole last, and 1/H(0).

    `unscaled` says that the roots belong to the filter whose cutoff is 1 rad/s.
    """

    poles: tuple[Quantity, ...]
    zeros: tuple[Quantity, ...] = ()
    loss_at_zero: Expr = ONE
    unscaled: bool = True
    gain: Expr | None = None  # where it has a shorter formula than the factors give


class Family(ABC):
    """A family's cutoff is the frequency its formulas are written about (see the conventions)."""

    name: str
    has_stopband_ripple = False

    def __init__(self, d: Derivation, tolerances: Tolerances) -> None:
        self.d = d
        self.tolerances = tolerances

    @abstractmethod
    def order_bound(self, edges: LowpassEdges) -> Expr:
        """The formula for the least order, after any quantities that it needs."""

    @abstractmethod
    def cutoff(self, order: Quantity, edges: LowpassEdges, exact_edge: str) -> Quantity:
        """The cutoff that meets one edge exactly."""

    @abstractmethod
    def prototype(self, order: Quantity, cutoff: Quantity | None) -> Prototype:
        """The roots. A style may work them already scaled to `cutoff`, when there is one."""

    def ripple_factor(self) -> Quantity:
        """ε, worked the first time that it is needed."""
        if epsilon := self.d.found("epsilon"):
            return epsilon
        passband = self.tolerances.passband
        excess = (1 - passband.deviation) ** -2 - 1 if passband.deviation else passband.excess
        return self.d.let("epsilon", sqrt(excess))


def whole(order: Quantity) -> int:
    return int(order.value or 0)


def loss_under_ripple(order: Quantity, epsilon: Quantity) -> Expr:
    """An equiripple passband starts at a crest for an odd order, and in a trough for an even."""
    return ONE if whole(order) % 2 else sqrt(1 + epsilon**2)
