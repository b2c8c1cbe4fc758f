"""Steps that more than one route takes."""

from collections.abc import Mapping

from stepsolver.derivation.quantity import Quantity, equals, value_of
from stepsolver.derivation.record import Derivation
from stepsolver.formula.functions import tan
from stepsolver.formula.nodes import Expr
from stepsolver.methods.brief import Brief, Frequencies
from stepsolver.methods.families.base import LowpassEdges
from stepsolver.methods.givens import mirrored
from stepsolver.methods.lowpass import least_order, settle_order
from stepsolver.reading.units import RAD_PER_SECOND


def labelled(label: str, edges: Frequencies) -> dict[str, Quantity]:
    return {f"{label}{k if len(edges) > 1 else ''}": edge for k, edge in enumerate(edges, 1)}


def analog_edges(d: Derivation, brief: Brief, edges: Mapping[str, Quantity]) -> list[Quantity]:
    """The analog frequencies that the mapping will send to these digital ones."""
    if brief.clock is None or not edges:
        return list(edges.values())
    period, method = brief.clock.period, brief.problem.method
    d.step("edges.title", is_warped=method == "bilinear")
    d.say("edges.reason", method=method)
    # One style primes what is prewarped; for the other bands a prime means the prototype.
    is_primed = (d.style, method, brief.problem.band) == ("tolerance", "bilinear", "lowpass")
    mark = "'" if is_primed else ""
    return [
        d.let(
            f"Omega_{label}",
            2 / period * tan(edge / 2) if method == "bilinear" else edge / period,
            RAD_PER_SECOND,
            symbol=f"Omega_{label}{mark}",
        )
        for label, edge in edges.items()
    ]


def order_for(d: Derivation, brief: Brief, edges: LowpassEdges) -> Quantity:
    d.step("order.title", "order")
    return settle_order(d, least_order(d, brief.family, edges), brief.problem.order)


def centred_on_stopband(
    d: Derivation, passband: Frequencies, stopband: Frequencies, warps: bool
) -> Frequencies:
    """Move one passband edge inward until both pairs of edges have the same centre."""
    lower, upper = passband
    mirror = mirrored(lower, stopband[0], stopband[1], warps)
    if equals(mirror - upper, 0):
        return passband
    d.say("bands.recentre")
    name = "omega_p{}'" if warps else "Omega_p{}'"
    if value_of(mirror) < upper.value:
        return lower, d.let(name.format(2), mirror, upper.unit)
    mirror = mirrored(upper, stopband[0], stopband[1], warps)
    return d.let(name.format(1), mirror, lower.unit), upper


def unless_infinite(formula: Expr) -> Expr | None:
    try:
        value_of(formula)
    except ZeroDivisionError:
        return None
    return formula
