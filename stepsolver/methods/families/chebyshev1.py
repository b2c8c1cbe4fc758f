"""Chebyshev I: |H(jΩ)|² = 1 / (1 + ε² T_N²(Ω/Ωp))."""

from stepsolver.derivation.quantity import Part, Quantity
from stepsolver.formula.functions import acosh, cosh, sqrt
from stepsolver.formula.nodes import Expr
from stepsolver.methods.families.base import Family, LowpassEdges, Prototype, loss_under_ripple
from stepsolver.methods.families.ellipse import axes, poles_on_ellipse


class Chebyshev(Family):
    """What the two Chebyshev families share: their order, and the width of their transition."""

    def order_bound(self, edges: LowpassEdges) -> Expr:
        d, passband, stopband = self.d, self.tolerances.passband, self.tolerances.stopband
        if passband.deviation and stopband.deviation:
            ratio = ((1 - passband.deviation) ** -2 - 1) / (stopband.deviation**-2 - 1)
            discrimination = d.let("discrimination", sqrt(ratio))
            selectivity = d.let("selectivity", edges.passband / edges.stopband)
            return Part(acosh(1 / discrimination)) / Part(acosh(1 / selectivity))
        height = sqrt(stopband.excess / passband.excess)
        if d.style == "sections" and not self.has_stopband_ripple:
            height = sqrt(stopband.excess) / self.ripple_factor()
        return Part(acosh(Part(height))) / Part(acosh(Part(edges.stopband / edges.passband)))

    def edge_ratio(self, order: Quantity) -> Expr:
        """Stopband edge over passband edge, when this order meets both exactly."""
        height = sqrt(self.tolerances.stopband.excess / self.tolerances.passband.excess)
        return Part(cosh(acosh(Part(height)) / order))


class Chebyshev1(Chebyshev):
    name = "chebyshev1"

    def cutoff(self, order: Quantity, edges: LowpassEdges, exact_edge: str) -> Quantity:
        if exact_edge == "passband":
            return edges.passband
        self.d.step("chebyshev.ripple_edge_title", "cutoff")
        self.d.say("chebyshev.ripple_edge")
        formula = edges.stopband / self.edge_ratio(order)
        return self.d.let(f"Omega_c{edges.mark}", formula, edges.unit)

    def prototype(self, order: Quantity, cutoff: Quantity | None) -> Prototype:
        d = self.d
        scale = None if d.style == "tolerance" else cutoff
        d.step("chebyshev.ellipse_title")
        d.say("chebyshev.ellipse", is_scaled=scale is not None)
        epsilon = self.ripple_factor()
        minor, major = axes(d, order, epsilon, scale)
        d.step("chebyshev.poles_title", "poles")
        poles = poles_on_ellipse(d, order, minor, major, "s_{}" if scale else "s_{}'")
        return Prototype(poles, (), loss_under_ripple(order, epsilon), unscaled=scale is None)
