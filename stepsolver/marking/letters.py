"""A problem with letters in it is marked at trial values of the letters."""

import random
from collections.abc import Mapping
from dataclasses import replace

from stepsolver.formula.nodes import ONE, Expr, Symbol, as_expr, letters_in, map_leaves
from stepsolver.problem.model import Convert, Problem
from stepsolver.reading.units import Measure

TRIALS = 3


def letters_of(problem: Problem) -> list[str]:
    if not isinstance(problem, Convert):
        return []
    period = problem.sampling.period
    return sorted(
        (letters_in(problem.transfer) | letters_in(period.expr if period else ONE)) - {"s"}
    )


def trial_values(letters: list[str]) -> list[dict[str, Expr]]:
    """Well apart from each other and from 1, so that no two formulas agree by chance."""
    draw = random.Random(0)
    pool = [0.23, 0.31, 0.43, 0.59, 0.73, 1.37, 1.61]
    return [
        dict(zip(letters, map(as_expr, draw.sample(pool, len(letters))), strict=True))
        for _ in range(TRIALS if letters else 1)
    ]


def with_numbers(formula: Expr, values: Mapping[str, Expr]) -> Expr:
    if not values:
        return formula
    return map_leaves(formula, lambda n: values.get(n.name, n) if isinstance(n, Symbol) else n)


def problem_with_numbers(problem: Problem, values: Mapping[str, Expr]) -> Problem:
    if not (values and isinstance(problem, Convert)):
        return problem
    period = problem.sampling.period
    sampling = replace(
        problem.sampling, period=period and Measure(with_numbers(period.expr, values))
    )
    return replace(problem, transfer=with_numbers(problem.transfer, values), sampling=sampling)
