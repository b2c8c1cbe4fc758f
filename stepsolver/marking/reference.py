"""The problem worked one particular way: by the book, with other choices, or with a mistake."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

from stepsolver.derivation.lines import Note, note
from stepsolver.derivation.quantity import Numerical, Quantity, computed, value_of
from stepsolver.derivation.record import Derivation, Swap
from stepsolver.errors import InputError
from stepsolver.formula.functions import conjugate
from stepsolver.formula.nodes import Expr, Sum, Z, as_expr, map_leaves
from stepsolver.marking.batch import Ratio
from stepsolver.marking.names import ANALOG, DEGREE, DIGITAL, POLES, RECURSION, VARIABLES, ZEROS
from stepsolver.marking.target import Target
from stepsolver.methods.filter import Factor, Filter, degree_of
from stepsolver.methods.tasks import filters_of
from stepsolver.problem.model import Convert, Design, Problem, Sampling
from stepsolver.reading.units import Measure

# This style works the poles at their final size, so each line follows from the one a sheet gives.
_STYLE = "ripple"


@dataclass(frozen=True)
class Variant:
    """A way of departing from the book. Variants add up, the later one prevailing."""

    edits: tuple[Callable[[Problem], Problem], ...] = ()
    swaps: Mapping[str, Swap] = field(default_factory=dict)
    # The last mapping done again, with this change to its sampling or from this H(s).
    remap: Callable[[Sampling], Sampling] | None = None
    analog: Expr | None = None
    digital: Expr | None = None
    rewrite: Callable[[Ratio], Ratio] | None = None  # of the digital result
    remarks: tuple[Note, ...] = ()
    has_copied_numbers: bool = False

    def __add__(self, other: "Variant") -> "Variant":
        return Variant(
            self.edits + other.edits,
            {**self.swaps, **other.swaps},
            other.remap or self.remap,
            other.analog or self.analog,
            other.digital or self.digital,
            other.rewrite or self.rewrite,
            self.remarks + other.remarks,
            self.has_copied_numbers or other.has_copied_numbers,
        )


def with_sampling(change: Callable[[Sampling], Sampling]) -> Variant:
    def edit(problem: Problem) -> Problem:
        assert isinstance(problem, Design | Convert) and problem.sampling
        return replace(problem, sampling=change(problem.sampling))

    return Variant((edit,))


def with_design(**changes: object) -> Variant:
    return Variant((lambda problem: replace(problem, **changes),))  # type: ignore[arg-type]


class Reference:
    def __init__(self, problem: Problem, variant: Variant, digits: float) -> None:
        self._as_set = problem
        for edit in variant.edits:
            problem = edit(problem)
        self.problem, self.variant, self._digits = problem, variant, digits
        self.d = Derivation(_STYLE, variant.swaps)
        self.analog, self.digital = filters_of(self.d, problem)
        if self.analog and self.digital and (variant.remap or variant.analog):
            self.digital = self._mapped_again(variant.analog or _as_typed(self.analog))
        self._targets: dict[str, list[tuple[Target, Note | None]]] = {}

    def varied(self, more: Variant) -> "Reference | None":
        """This working with a further change, or None if it then cannot be carried out."""
        if more.rewrite:  # a slip in writing down the result needs no new working
            rewritten = copy(self)
            rewritten.variant, rewritten._targets = self.variant + more, {}
            return rewritten
        try:
            return Reference(self._as_set, self.variant + more, self._digits)
        except (ArithmeticError, InputError, TypeError, ValueError):
            return None  # a student's numbers can divide by zero, or leave the real line

    def _mapped_again(self, transfer: Expr) -> Filter | None:
        problem = self.problem
        assert isinstance(problem, Design | Convert) and problem.sampling
        period = Measure(Numerical(value_of(self.d["T"])).formula)
        sampling = replace(problem.sampling, period=period, match=None)
        sampling = self.variant.remap(sampling) if self.variant.remap else sampling
        common = {name: getattr(problem, name) for name in Problem.__dataclass_fields__}
        return filters_of(
            Derivation(_STYLE), Convert(**common, transfer=transfer, sampling=sampling)
        )[1]

    @cached_property
    def order(self) -> int:
        if found := self.d.found("N"):
            return int(value_of(found))
        return self.degree if not self.analog else degree_of(self.analog.poles)

    @property
    def degree(self) -> int:
        final = self.digital or self.analog
        return final.degree if final else 0

    def targets(self, name: str) -> list[tuple[Target, Note | None]]:
        """What an answer of this name may be, each with its remark. None, if it has no meaning."""
        if name not in self._targets:
            variable = VARIABLES.get(name)
            rewrite = self.variant.rewrite if variable == Z else None
            copied = self.variant.has_copied_numbers
            self._targets[name] = [
                (Target(formulas, self._digits, variable, copied, rewrite), remark)
                for formulas, remark in self._formulas(name)
                if formulas
            ]
        return self._targets[name]

    def _formulas(self, name: str) -> Iterator[tuple[tuple[Expr, ...], Note | None]]:
        found = self.d.quantities
        if name in ("N", DEGREE):
            yield (as_expr(self.order if name == "N" else self.degree),), None
        elif name == ANALOG and self.analog:
            yield (self.analog.factored,), None
        elif name in (DIGITAL, RECURSION) and self.digital:
            yield (self.variant.digital or _by_hand(self.digital),), None
        elif name in (POLES, ZEROS):
            yield from self._roots(name)
        elif name in ("a", "b"):
            yield from self._axes(name)
        elif name == "Omega_c" and (cutoff := self.cutoff_on_the_axis):
            yield (cutoff,), None
        elif name in found:
            yield (found[name],), None

    @property
    def cutoff_on_the_axis(self) -> Quantity | None:
        found = self.d.quantities
        is_inverse = isinstance(self.problem, Design) and self.problem.family == "chebyshev2"
        return found.get("Omega_c") or found.get("Omega_s" if is_inverse else "Omega_p")

    def _axes(self, name: str) -> Iterator[tuple[tuple[Expr, ...], Note | None]]:
        found, cutoff = self.d.quantities, self.cutoff_on_the_axis
        if name in found:
            yield (found[name],), None
            if cutoff and isinstance(self.problem, Design) and self.problem.band == "lowpass":
                yield (computed(found[name] / cutoff),), note("marking.normalised")
        elif f"{name}'" in found:
            yield (found[f"{name}'"],), None

    def _roots(self, name: str) -> Iterator[tuple[tuple[Expr, ...], Note | None]]:
        for filter_ in filter(None, (self.analog, self.digital)):
            factors = filter_.poles if name == POLES else filter_.zeros
            roots = tuple(root for factor in factors for root in _roots_of(factor))
            is_second = filter_ is self.digital and self.analog
            yield roots, note("marking.digital_roots") if is_second else None
        if name == POLES and isinstance(self.problem, Design):
            poles = [self.d.found(f"s_{k}") for k in range(1, self.order + 1)]
            cutoff = self.cutoff_on_the_axis if self.problem.band == "lowpass" else None
            scaled = (computed(pole / cutoff) if cutoff else pole for pole in poles if pole)
            yield tuple(scaled), note("marking.normalised")


def _by_hand(digital: Filter) -> Expr:
    """The form in which hand work ends, before anything is multiplied out."""
    return digital.parallel if isinstance(digital.parallel, Sum) else digital.factored


def _roots_of(factor: Factor) -> list[Expr]:
    if factor.root:
        return [factor.root, *([conjugate(factor.root)] if factor.is_pair else [])] * factor.power
    # With no formula of its own, a root takes the roundings of its factor through a Newton step.
    roots: list[Expr] = []
    polynomial = factor.polynomial
    for value in factor.root_values:
        point = Numerical(1 / value if polynomial.variable == Z and value else value).formula
        slope = sum(n * value_of(c) * value_of(point) ** (n - 1) for n, c in polynomial.terms if n)
        if abs(slope) > 1e-9 and value:
            point = point - polynomial.at(point) / Numerical(slope).formula
        roots.append(computed(1 / point if polynomial.variable == Z and value else point))
    return roots * factor.power


def _as_typed(analog: Filter) -> Expr:
    """H(s) in plain numbers, as if it had been copied onto a fresh page."""

    def number(leaf: Expr) -> Expr:
        return (
            as_expr(float(f"{float(value_of(leaf)):.12g}")) if isinstance(leaf, Quantity) else leaf
        )

    return map_leaves(analog.factored, number)
