"""Setting the claims beside what the float path expects."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from stepsolver.crosscheck import floats
from stepsolver.crosscheck.claims import Array, Claims, Expected, Response, Zpk
from stepsolver.crosscheck.design import expected_design
from stepsolver.crosscheck.findings import (
    ROUNDING,
    Finding,
    compare,
    compare_coefficients,
    compare_responses,
)
from stepsolver.crosscheck.fixed_point import check_fixed_point
from stepsolver.crosscheck.functions import (
    expected_conversion,
    expected_factorisation,
    expected_transformation,
)
from stepsolver.crosscheck.structures import check_structures
from stepsolver.problem.model import Convert, Design, Factorisation, Problem, Realise, Transform


@dataclass(frozen=True)
class Report:
    findings: tuple[Finding, ...]

    @property
    def disagreement(self) -> Finding | None:
        """The earliest in the working, which is the one to blame."""
        return next((finding for finding in self.findings if not finding.agrees), None)

    @property
    def max_error(self) -> float:
        return max((finding.error for finding in self.findings), default=0.0)


def cross_check(problem: Problem, claims: Claims) -> Report:
    with np.errstate(all="ignore"):
        return Report(tuple(_findings(claims, _expected(problem, claims))))


def _expected(problem: Problem, claims: Claims) -> Expected:
    match problem:
        case Design():
            return expected_design(problem, claims)
        case Convert():
            return expected_conversion(problem, claims)
        case Transform():
            return expected_transformation(problem, claims)
        case Realise(transfer=transfer):
            return Expected(digital=lambda z: floats.value(transfer, {"z": z}) * np.ones_like(z))
        case Factorisation():
            return expected_factorisation(problem, claims)
    return Expected()


def _findings(claims: Claims, expected: Expected) -> Iterator[Finding]:
    _note_stability(claims, expected)
    closing = [
        n
        for n in claims.quantities
        if n.startswith(("passband", "stopband", "cutoff", "pole_r", "pole_ab"))
    ]
    yield from _quantities([n for n in claims.quantities if n not in closing], claims, expected)
    if claims.analog and claims.analog_polynomials and expected.analog:
        yield from _analog(claims.analog, claims.analog_polynomials, expected.analog)
    if claims.sections is not None and claims.digital_polynomials and expected.digital:
        yield from _digital(claims.sections, claims.digital_polynomials, expected.digital)
    yield from _quantities(closing, claims, expected)
    if expected.meets_spec is not None:
        yield compare("meets_spec", bool(claims.meets_spec), expected.meets_spec, 0)
    if claims.structures:
        yield from check_structures(claims, expected)
    if claims.fixed_point:
        yield from check_fixed_point(claims, expected)
    for k, sides in enumerate(claims.equalities, 1):
        left, right = (floats.value(side, claims.letters) for side in sides)
        yield compare(f"equality {k}", left, right, 1e-11)


def _quantities(names: list[str], claims: Claims, expected: Expected) -> Iterator[Finding]:
    for name in names:
        if name in expected.values:
            yield compare(
                name, claims.quantities[name], expected.values[name], expected.slack[name] + 1e-300
            )


def _note_stability(claims: Claims, expected: Expected) -> None:
    """From the claimed filter's own poles: its response is confirmed before these are compared."""
    if claims.sections is not None:
        poles = np.concatenate([np.roots(section[3:]) for section in claims.sections])
        expected.note({"pole_radius": np.abs(poles).max()}, slack=1e-7)
    elif claims.analog and claims.analog.poles.size:
        poles = claims.analog.poles
        expected.note({"pole_abscissa": poles.real.max()}, slack=ROUNDING * abs(poles).max())


def _analog(
    claimed: Zpk, polynomials: tuple[Array, Array], expected: Response
) -> Iterator[Finding]:
    roots = np.r_[claimed.zeros, claimed.poles]
    sizes = np.unique(abs(roots[roots != 0])) if roots.any() else np.ones(1)
    points = 1j * np.outer(sizes, [0.113, 0.71, 0.9987, 1.29, 7.7]).ravel()
    conditioning = (abs(roots) / abs(points[:, None] - roots)).sum(axis=1)
    yield compare_responses("H(s)", claimed(points), expected, points, conditioning)
    above, below = (
        [np.array([1, -root]) for root in side] for side in (claimed.zeros, claimed.poles)
    )
    yield compare_coefficients(
        "the numerator of H(s)", polynomials[0], [np.array([claimed.gain]), *above]
    )
    yield compare_coefficients("the denominator of H(s)", polynomials[1], below)


def _digital(
    sections: Array, polynomials: tuple[Array, Array], expected: Response
) -> Iterator[Finding]:
    poles = np.concatenate([np.roots(section[3:]) for section in sections]).astype(complex)
    near_poles = abs(np.angle(poles)) + 0.61 * np.maximum(abs(1 - abs(poles)), 1e-4)
    z = np.exp(1j * np.r_[np.linspace(0.0173, 3.1, 24), near_poles])
    delays = z[:, None] ** -np.arange(3.0)
    above, below = delays @ sections[:, :3].T, delays @ sections[:, 3:].T
    sizes = abs(sections[:, :3]).sum(axis=1), abs(sections[:, 3:]).sum(axis=1)
    conditioning = (sizes[0] / abs(above) + sizes[1] / abs(below)).sum(axis=1) / 100
    yield compare_responses(
        "H(z)", np.exp(np.log(above / below).sum(axis=1)), expected, z, conditioning
    )
    yield compare_coefficients("the numerator of H(z)", polynomials[0], list(sections[:, :3]))
    yield compare_coefficients("the denominator of H(z)", polynomials[1], list(sections[:, 3:]))
