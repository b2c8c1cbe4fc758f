"""Butterworth: |H(jΩ)|² = 1 / (1 + (Ω/Ωc)^2N)."""

from stepsolver.derivation.quantity import Part, Quantity
from stepsolver.formula.functions import log10, sqrt
from stepsolver.formula.nodes import ONE, Expr, Symbol
from stepsolver.methods.families.base import Family, LowpassEdges, Prototype
from stepsolver.methods.families.ellipse import poles_on_ellipse


class Butterworth(Family):
    name = "butterworth"

    def order_bound(self, edges: LowpassEdges) -> Expr:
        passband, stopband = self.tolerances.passband.excess, self.tolerances.stopband.excess
        ratio = edges.stopband / edges.passband
        if self.d.style == "attenuation":
            return Part(log10(Part(sqrt(stopband / passband)))) / Part(log10(Part(ratio)))
        if self.d.style == "sections":
            return Part(log10(stopband / passband)) / Part(2 * log10(ratio))
        ratio = edges.passband / edges.stopband
        return Part(log10(Part(passband / stopband))) / Part(2 * log10(Part(ratio)))

    def admissible_cutoffs(self, order: Quantity, edges: LowpassEdges) -> tuple[Quantity, Quantity]:
        d = self.d

        def meeting(edge: Quantity, excess: Expr) -> Expr:
            if d.style == "sections":
                return edge * excess ** (-1 / (2 * order))
            return edge / Part(excess) ** (1 / (2 * order))

        d.step("butterworth.cutoff_title", "cutoff")
        d.say("butterworth.cutoff_range")
        lowest = meeting(edges.passband, self.tolerances.passband.excess)
        highest = meeting(edges.stopband, self.tolerances.stopband.excess)
        return (
            d.let(f"Omega_c_min{edges.mark}", lowest, edges.unit),
            d.let(f"Omega_c_max{edges.mark}", highest, edges.unit),
        )

    def cutoff(self, order: Quantity, edges: LowpassEdges, exact_edge: str) -> Quantity:
        lowest, highest = self.admissible_cutoffs(order, edges)
        self.d.say(
            "butterworth.exact_edge",
            edge=exact_edge,
            lowest=lowest,
            highest=highest,
            cutoff=Symbol(f"Omega_c{edges.mark}"),
        )
        chosen = lowest if exact_edge == "passband" else highest
        return self.d.let(f"Omega_c{edges.mark}", chosen, edges.unit)

    def prototype(self, order: Quantity, cutoff: Quantity | None) -> Prototype:
        d = self.d
        radius = cutoff if d.style in ("ripple", "sections") else None
        d.step("butterworth.poles_title", "poles")
        d.say("butterworth.circle", radius=radius)
        size = radius or ONE
        poles = poles_on_ellipse(d, order, size, size, "s_{}" if radius else "s_{}'")
        return Prototype(poles, unscaled=radius is None, gain=radius**order if radius else None)
