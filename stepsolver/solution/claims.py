"""A worked solution reduced to plain numbers, for the float path to check."""

import random
from dataclasses import replace
from typing import Any

from stepsolver.crosscheck.claims import Claims, Zpk
from stepsolver.derivation.polynomial import Polynomial
from stepsolver.derivation.quantity import Numerical, Quantity
from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import ONE, letters_in
from stepsolver.formula.numeric import mp
from stepsolver.methods.filter import Factor, Filter
from stepsolver.methods.outcome import Outcome
from stepsolver.problem.model import Convert, Problem
from stepsolver.solution.arrays import analog_arrays, digital_arrays
from stepsolver.solution.fixed_point import fixed_point_as_data
from stepsolver.solution.structures import structures_as_data

_TRIES = 50


def claims_of(problem: Problem, d: Derivation, outcome: Outcome) -> Claims:
    trial = _Trial(problem, d)
    numbers = {name: trial.number(quantity).value for name, quantity in d.quantities.items()}
    claims = Claims(
        {name: complex(value or 0) for name, value in numbers.items()},
        meets_spec=outcome.meets_spec,
        structures=structures_as_data(outcome.structures) if outcome.structures else None,
        fixed_point=outcome.fixed_point and fixed_point_as_data(outcome.fixed_point),
        letters=trial.letters | outcome.letters,
        equalities=outcome.equalities,
    )
    if outcome.analog:
        analog = analog_arrays(trial.filter(outcome.analog))
        zpk = Zpk(analog.zeros, analog.poles, analog.gain)
        claims = replace(claims, analog=zpk, analog_polynomials=(analog.num, analog.den))
    if outcome.digital:
        digital = digital_arrays(trial.filter(outcome.digital))
        claims = replace(claims, sections=digital.sos, digital_polynomials=(digital.b, digital.a))
    return claims


class _Trial:
    """Numbers for a problem's letters, at which its symbolic results are checked."""

    def __init__(self, problem: Problem, d: Derivation) -> None:
        self.letters: dict[str, float] = {}
        self._exact: dict[Any, Any] = {}
        if isinstance(problem, Convert):
            period = problem.sampling.period
            names = letters_in(problem.transfer) | letters_in(period.expr if period else ONE)
            if names - {"s"}:
                self._choose(sorted(names - {"s"}), d)

    def _choose(self, names: list[str], d: Derivation) -> None:
        import sympy

        from stepsolver.derivation.quantity import exact_of
        from stepsolver.formula.symbolic import letter

        draw = random.Random(0)
        for _ in range(_TRIES):
            self.letters = {name: draw.randrange(200, 1500) / 1024 for name in names}
            self._exact = {letter(n): sympy.Rational(value) for n, value in self.letters.items()}
            short = {letter(n): exact_of(e).subs(self._exact) for n, e in d.abbreviations.items()}
            self._exact |= short
            if all(value.is_positive for value in short.values()):
                return  # these values bear out what the working assumed

    def number(self, quantity: Quantity) -> Quantity:
        if quantity.value is not None:
            return quantity
        parts = quantity.exact.evalf(60, subs=self._exact, chop=True).as_real_imag()
        real, imaginary = (mp.mpf(str(part)) for part in parts)
        return Numerical(mp.mpc(real, imaginary) if abs(imaginary) > 1e-40 else real)

    def filter(self, filter_: Filter) -> Filter:
        if not filter_.has_letters:
            return filter_

        def factor(source: Factor) -> Factor:
            numbers = map(self.number, source.polynomial.coefficients)
            return Factor(Polynomial.of(filter_.variable, numbers), source.power)

        zeros, poles = (tuple(map(factor, side)) for side in (filter_.zeros, filter_.poles))
        return Filter(filter_.variable, self.number(filter_.gain), zeros, poles)
