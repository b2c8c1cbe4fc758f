"""The passband ripple and the stopband attenuation, as each style writes them."""

from dataclasses import dataclass

from stepsolver.derivation.quantity import Quantity
from stepsolver.derivation.record import Derivation
from stepsolver.formula.functions import largest, log10
from stepsolver.formula.nodes import Expr
from stepsolver.problem.model import Design, Level
from stepsolver.reading.units import DECIBEL

_GAIN_NAMES = {"p": "passband_gain", "s": "stopband_gain"}


@dataclass(frozen=True)
class Tolerance:
    """`excess` is 1/|H|² - 1 at the band's limit, the only thing that the formulas need of it."""

    decibels: Quantity
    excess: Expr
    deviation: Quantity | None = None  # δ, in the style that uses it


@dataclass(frozen=True)
class Tolerances:
    """A design from its order and cutoff has only those that its family needs."""

    stated: dict[str, Tolerance]

    @property
    def passband(self) -> Tolerance:
        return self.stated["p"]

    @property
    def stopband(self) -> Tolerance:
        return self.stated["s"]


class GivenLevels:
    def __init__(self, d: Derivation, problem: Design) -> None:
        self._d = d
        labels = ("s1", "s2") if len(problem.attenuation) == 2 else ("s",)
        levels = {"p": problem.ripple} | dict(zip(labels, problem.attenuation, strict=False))
        self.stated = {label: self._state(label, lv) for label, lv in levels.items() if lv}
        self.decibels: dict[str, Quantity] = {}

    def _state(self, label: str, level: Level) -> Quantity:
        if level.is_gain:
            return self._d.given(_GAIN_NAMES[label[0]] + label[1:], level.given.expr)
        return self._d.given(f"alpha_{label}", level.given.expr, DECIBEL)

    def work(self) -> Tolerances:
        """Convert to dB, and take the stricter of two stopband attenuations."""
        d = self._d
        d.step("givens.levels_title")
        goes_by_deviation = d.style == "tolerance" and "s1" not in self.stated
        record = d.keep if goes_by_deviation else d.let
        for label, given in self.stated.items():
            is_gain = given.unit != DECIBEL
            self.decibels[label] = (
                record(f"alpha_{label}", -20 * log10(given), DECIBEL) if is_gain else given
            )
        if "s1" in self.decibels:
            d.say("givens.stricter_attenuation")
            stricter = largest(self.decibels["s1"], self.decibels["s2"])
            self.decibels["s"] = d.let("alpha_s", stricter, DECIBEL)
        return Tolerances(
            {
                band: in_style(d, band, self.decibels[band], d.found(_GAIN_NAMES[band]))
                for band in "ps"
                if band in self.decibels
            }
        )

    def stopband_limit(self, side: int) -> Quantity:
        return self.decibels.get(f"s{side}") or self.decibels["s"]


def in_style(
    d: Derivation, band: str, decibels: Quantity, gain: Quantity | None = None
) -> Tolerance:
    if d.style == "attenuation":
        return Tolerance(decibels, 10 ** (0.1 * decibels) - 1)
    if d.style == "ripple":
        return Tolerance(decibels, 10 ** (decibels / 10) - 1)
    if d.style == "sections":
        return Tolerance(decibels, d.let(f"C_{band}", 10 ** (decibels / 10) - 1))

    def across(value: Expr) -> Expr:
        """From a gain to its deviation δ, and equally from δ to the gain."""
        return 1 - value if band == "p" else value

    if gain:
        deviation = d.let(f"delta_{band}", across(gain))
        level = d.let(f"K_{band}", 20 * log10(across(deviation)), DECIBEL)
    else:
        level = d.let(f"K_{band}", -decibels, DECIBEL)
        deviation = d.let(f"delta_{band}", across(10 ** (level / 20)))
    return Tolerance(decibels, 10 ** (-level / 10) - 1, deviation)
