"""The four low-pass families, from hyperbolic and Landen forms rather than the textbook's."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stepsolver.crosscheck.claims import Array, Zpk
from stepsolver.crosscheck.elliptic import Modulus


@dataclass(frozen=True)
class Family:
    """`passband` and `stopband` are 1/|H|² - 1 at each band's limit; NaN where there is none."""

    name: str
    passband: float
    stopband: float

    @property
    def discrimination(self) -> float:
        return float(np.sqrt(self.passband / self.stopband))

    def order_bound(self, ratio: float) -> float:
        """For a stopband edge `ratio` times the passband edge."""
        if self.name == "butterworth":
            return float(-np.log(self.discrimination) / np.log(ratio))
        if self.name == "elliptic":
            return Modulus.of(self.discrimination).period_ratio / Modulus.of(1 / ratio).period_ratio
        return float(np.arccosh(1 / self.discrimination) / np.arccosh(ratio))

    def order_working(self, ratio: float) -> dict[str, Any]:
        working = {"N_bound": self.order_bound(ratio), "selectivity": 1 / ratio}
        if self.name == "elliptic":
            working |= _periods("quarter_period_s", Modulus.of(1 / ratio))
        return working | self.constants()

    def constants(self) -> dict[str, Any]:
        inverse = self.name == "chebyshev2"
        constants = {
            "C_p": self.passband,
            "C_s": self.stopband,
            "discrimination": self.discrimination,
            "epsilon": self.stopband**-0.5 if inverse else self.passband**0.5,
        }
        if self.name == "elliptic":
            constants |= _periods("quarter_period_d", Modulus.of(self.discrimination))
        return constants

    def edges(self, order: int) -> tuple[float, float]:
        """Where the filter with a cutoff of 1 reaches each band's limit."""
        if self.name == "butterworth":
            return self.passband ** (0.5 / order), self.stopband ** (0.5 / order)
        if self.name == "elliptic":
            return 1, 1 / self._modulus(order).k
        ratio = float(np.cosh(np.arccosh(1 / self.discrimination) / order))
        return (1, ratio) if self.name == "chebyshev1" else (1 / ratio, 1)

    def modulus_working(self, order: int) -> dict[str, Any]:
        if self.name != "elliptic":
            return {}
        modulus = self._modulus(order)
        return {"modulus": modulus.k, "nome": np.exp(-np.pi * modulus.period_ratio)}

    def _modulus(self, order: int) -> Modulus:
        return Modulus.with_period_ratio(Modulus.of(self.discrimination).period_ratio / order)

    def lowpass(self, order: int, cutoff: float) -> tuple[Zpk, dict[str, Any]]:
        """The filter, and the quantities met on the way to it."""
        # From the top of the left half-plane round to its bottom, in quarter turns.
        turns = (order + 1 - 2 * np.arange(1, order + 1)) / order
        working = self.constants() | _indexed("phi_{}", np.pi * (1 - turns / 2))
        zeros, finite = np.zeros(0, complex), turns[turns != 0]
        if self.name == "butterworth":
            poles = -np.exp(-0.5j * np.pi * turns)
        elif self.name == "elliptic":
            modulus = self._modulus(order)
            offset = Modulus.of(self.discrimination).inverse_sn_on_imaginary_axis(
                1 / working["epsilon"]
            )
            poles = 1j * modulus.sn(turns + 1j * offset / order)
            zeros = 1j / (modulus.k * modulus.sn(finite))
            working |= self.modulus_working(order) | _jacobi(modulus, turns, offset / order)
        else:
            stretch = np.arcsinh(1 / working["epsilon"]) / order
            poles = -np.sinh(stretch - 0.5j * np.pi * turns)
            working |= _ellipse(stretch, order, cutoff)
            if self.name == "chebyshev2":
                working |= _indexed("q_{}", poles)
                poles, zeros = 1 / poles.conj(), 1j / np.sin(0.5 * np.pi * finite)
        ripples = self.name in ("chebyshev1", "elliptic") and order % 2 == 0
        at_zero = (1 + self.passband) ** -0.5 if ripples else 1.0
        unit_gain = float(np.exp(np.log(abs(poles)).sum() - np.log(abs(zeros)).sum()))
        gain = unit_gain * at_zero * cutoff ** (len(poles) - len(zeros))
        working |= {"K'": unit_gain * at_zero, "K": gain, "K_unit": unit_gain}
        working |= {"amplitude_wanted": at_zero} | _indexed("s_{}", poles * cutoff)
        working |= _indexed("s_{}'", poles) | _indexed("zero_{}'", zeros)
        return Zpk(zeros * cutoff, poles * cutoff, gain), working


def _indexed(name: str, values: Array) -> dict[str, Any]:
    return {name.format(k): value for k, value in enumerate(values, 1)}


def _periods(name: str, modulus: Modulus) -> dict[str, Any]:
    return {name: modulus.quarter_period, f"{name}'": modulus.complementary_period}


def _ellipse(stretch: float, order: int, cutoff: float) -> dict[str, Any]:
    minor, major = np.sinh(stretch), np.cosh(stretch)
    axes = {"a'": minor, "b'": major, "a": minor * cutoff, "b": major * cutoff}
    return axes | {"mu": np.exp(stretch * order), "gamma": np.exp(stretch)}


def _jacobi(modulus: Modulus, turns: Array, offset: float) -> dict[str, Any]:
    tangent = modulus.sn(1j * offset).imag  # Jacobi's imaginary transformation: sn/cn of k'
    cn_0 = 1 / np.hypot(1, tangent)
    sn, cd, dn = modulus.sn(turns), modulus.sn(1 - abs(turns)), modulus.dn(turns)
    return {
        "quarter_period": modulus.quarter_period,
        "modulus'": modulus.complement,
        "v_0": offset * modulus.quarter_period,
        "sn_0": tangent * cn_0,
        "cn_0": cn_0,
        "dn_0": np.hypot(1, modulus.k * tangent) * cn_0,
        **_indexed("sn_{}", sn),
        **_indexed("cn_{}", cd * dn),
        **_indexed("dn_{}", dn),
    }
