"""One answer, read into formulas. Reading comes before marking, and knows no right values."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from stepsolver.derivation.lines import Note, note
from stepsolver.errors import InputError
from stepsolver.formula.nodes import (
    ONE,
    PI,
    Expr,
    PlusMinus,
    S,
    Symbol,
    Z,
    as_expr,
    letters_in,
    product,
    raised,
    total,
    walk,
)
from stepsolver.formula.numeric import evaluate
from stepsolver.marking import vectors
from stepsolver.marking.formulas import formulas_in, with_choice
from stepsolver.marking.names import ANALOG, DEGREE, DIGITAL, POLES, RECURSION, ZEROS
from stepsolver.marking.recursion import function_of_recursion
from stepsolver.marking.sheet import Entry
from stepsolver.problem.transfer import degree_bound
from stepsolver.reading.expression import checked
from stepsolver.reading.limits import check_length
from stepsolver.reading.spelling import plain
from stepsolver.reading.units import FREQUENCY, HERTZ, LEVEL, TIME, split_unit

MAX_DEGREE = 130
_LATEX = {
    r"\$|\\[()\[\]]|\\displaystyle|\\q?quad|~|&": " ",
    r"\\(?:text|mathrm|operatorname)\{([^{}]*)\}": r" \1 ",
    r"\\pm|\+/-|\+-(?=\s*[ij])": "±",
    r"\\angle": "∠",
    r"\^\{?\\circ\}?|\s*deg(rees?)?\b|º": "°",
    r"\{,\}": ",",
    r"(?<=\d)\s*[xX]\s*(?=10)": "*",
    r"\.(?=[*/^])": "",
}
_FRACTION_BAR = re.compile(r"\n\s*-{3,}\s*\n")


@dataclass(frozen=True)
class Reading:
    """One formula, or several for a list of roots. `shown` is what is read back to the student."""

    values: tuple[Expr, ...]
    shown: tuple[Expr, ...]
    remarks: tuple[Note, ...] = ()


def read_answer(entry: Entry, letters: Collection[str]) -> list[Reading]:
    """The readings of an answer, likeliest first. `letters` are those the problem leaves in."""
    check_length(entry.text)
    if not entry.text:
        raise InputError("it is blank.")
    text = plain(entry.text)
    for pattern, replacement in _LATEX.items():
        text = re.sub(pattern, replacement, text)
    if entry.name == RECURSION:
        return _readings([function_of_recursion(text, letters)], note("marking.as_function"))
    text = (
        re.split(r"=|≈|\\approx|⇒|→", text)[-1].strip().rstrip(".;,") if "\n-" not in text else text
    )
    if entry.name in (ANALOG, DIGITAL):
        return _function(text, entry.denominator, S if entry.name == ANALOG else Z, letters)
    if entry.name in (POLES, ZEROS):
        return _roots(text, letters)
    return _number(text, entry.name, letters)


def _readings(formulas: list[Expr], *remarks: Note) -> list[Reading]:
    doubt = (note("marking.ambiguous"),) if formulas[1:] else ()
    return [Reading((checked(f),), (f,), (*remarks, *doubt)) for f in formulas]


def _number(text: str, name: str, letters: Collection[str]) -> list[Reading]:
    if name in ("N", DEGREE):  # words may say which order is meant
        text = re.sub(
            r"\s*\([^()]*[A-Za-z]{2}[^()]*\)|(?<=\d)(st|nd|rd|th)?[\s,-]+[A-Za-z]{2}.*", "", text
        )
    number, unit, decades = split_unit(
        text, {**FREQUENCY, **LEVEL, **(TIME if name == "T" else {})}
    )
    formulas = formulas_in(number, letters)
    if re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", number):
        formulas += formulas_in(number.replace(",", ""), letters)
    scale: list[Expr] = [as_expr(10) ** decades] if decades else []
    scale += [2 * PI] if unit == HERTZ else []
    remarks = [note("marking.in_hertz")] if unit == HERTZ else []
    return _readings([product([*scale, f]) if scale else f for f in formulas], *remarks)


def _roots(text: str, letters: Collection[str]) -> list[Reading]:
    shown = [
        formulas_in(split_unit(item, FREQUENCY)[0], letters)[0]
        for item in vectors.items(text)[: MAX_DEGREE + 1]
    ]
    if not shown:
        raise InputError("it is blank.")
    values = [
        checked(with_choice(root, PlusMinus, k))
        for root in shown
        for k in range(1 + any(isinstance(node, PlusMinus) for node in walk(root)))
    ]
    return [Reading(tuple(values), tuple(shown))]


def _function(
    text: str, denominator: str | None, variable: Symbol, letters: Collection[str]
) -> list[Reading]:
    if denominator is not None:
        table = [vectors.items(text), vectors.items(denominator)]
    elif (
        _FRACTION_BAR.search(text)
        or not vectors.is_vector(text)
        or variable.name in text.replace("array", "")
    ):
        table = []
    else:
        table = vectors.rows(text)
    if not table:
        sides = _FRACTION_BAR.split(text)
        text = f"({sides[0]})/({sides[1]})" if len(sides) == 2 else text
        formulas = formulas_in(text, letters, variable)
    elif variable == Z and denominator is None and all(map(_is_section, table)):
        formulas = [product(_ratio(row[:3], row[3:], variable, letters) for row in table)]
    elif len(table) == 2:
        formulas = [_ratio(table[0], table[1], variable, letters)]
    else:
        raise InputError("a list of numbers needs its partner: give both b and a.")
    readings = _readings(formulas)
    for reading in readings:
        _check_degree(reading.values[0], variable)
    return readings


def _is_section(row: list[str]) -> bool:
    """Two rows of six may also be the b and a of a fifth-order filter."""
    return len(row) == 6 and bool(re.fullmatch(r"1(\.0*(e[-+]0+)?)?", row[3]))


def _check_degree(function: Expr, variable: Symbol) -> None:
    if degree_bound(function, variable.name) > MAX_DEGREE:
        raise InputError(f"its degree is above {MAX_DEGREE}, which is the limit.")


def _ratio(above: list[str], below: list[str], variable: Symbol, letters: Collection[str]) -> Expr:
    """Vectors ascend in 1/z and descend in s, as in MATLAB and SciPy."""

    def polynomial(coefficients: list[str]) -> Expr:
        terms = []
        for k, text in enumerate(coefficients):
            weight = checked(formulas_in(text, letters)[0])
            power = Z**-k if variable == Z and k else raised(S, len(coefficients) - 1 - k)
            if letters_in(weight) or evaluate(weight):
                terms.append(product([weight, ONE if variable == Z and not k else power]))
        return total(terms)

    return polynomial(above) / polynomial(below)
