"""Simulated students, who work with SciPy and round every line. No product code is used."""

import random
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy import signal
from scipy.special import ellipk

from tests.support.draws import BANDS, FAMILIES, PASSBAND

# A planted mistake counts only if it moves some coefficient by this much; rounding hides less.
VISIBLE = 0.04
ANYWHERE = ("feedback-sign", "z-for-inverse-z", "gain-only", "one-coefficient")


@dataclass
class Sheet:
    problem: dict
    answers: dict
    mistake: str | None


def sheet(seed, plant):
    """A sheet worked to three or four digits, honestly or with one planted mistake."""
    draw = random.Random(f"{seed} {plant}")
    while True:
        case = (Design if draw.random() < 0.7 else Conversion)(draw)
        if not case.is_fair():
            continue
        mistake = draw.choice(case.mistakes()) if plant else None
        with np.errstate(all="ignore"):
            if mistake and not _is_visible(case, mistake):
                continue
            answers = case.work(Hand(draw.choice([3, 3, 4]), mistake, case.seed))
        if draw.random() < 0.4:
            answers = dict([list(answers.items())[-1]])  # the final answer alone
        return Sheet(case.problem, {name: text for name, (text, _) in answers.items()}, mistake)


def _is_visible(case, mistake):
    results = [case.work(Hand(12, slip, case.seed)) for slip in (None, mistake)]
    if results[1] is None:
        return False
    (right, wrong) = (list(result.values())[-1][1] for result in results)
    if case.is_valid_all_the_same(mistake, right, wrong):
        return False
    return any(
        len(a) != len(b) or np.any(abs(a - b) > VISIBLE * np.maximum(abs(a), case.floor(a)))
        for a, b in zip(right, wrong, strict=True)
    )


class Hand:
    def __init__(self, digits, mistake, seed):
        self.digits, self.mistake, self.draw = digits, mistake, random.Random(seed)

    def __call__(self, value):
        if np.ndim(value):
            return np.array([self(item) for item in value])
        if np.iscomplexobj(value):
            size = abs(value)
            return complex(
                *(self(p) if abs(p) > 1e-9 * size else 0 for p in (value.real, value.imag))
            )
        return float(f"{value:.{self.digits}g}")

    def slips(self, mistake):
        return self.mistake == mistake

    def factors(self, roots):
        upper = [root for root in roots if root.imag >= 0]
        return [self([1, -2 * r.real, abs(r) ** 2] if r.imag else [1, -r.real]) for r in upper]

    def written(self, gain, above, below, variable, parallel=None):
        """The function in one of the usual forms, and its two polynomials."""
        if self.slips("gain-only"):
            gain, parallel = self(gain * self.draw.choice([0.2, 0.5, 2, 5.4])), None
        if self.slips("one-coefficient"):
            below, parallel = [factor.copy() for factor in below], None
            below[0][-1] = self(below[0][-1] * self.draw.choice([0.1, 0.7, -1]))
        polynomials = [gain * _product(above), _product(below)]
        form = self.draw.choice(["factored", "expanded", "vectors"])
        if self.slips("feedback-sign"):
            polynomials[1], form, parallel = np.r_[1, -polynomials[1][1:]], "expanded", None
        if self.slips("z-for-inverse-z"):
            sides = [_polynomial(self(side), "z").replace("^-", "^") for side in polynomials]
            length = max(map(len, polynomials))
            turned = [np.pad(side, (0, length - len(side)))[::-1] for side in polynomials]
            return f"({sides[0]})/({sides[1]})", [
                side / np.trim_zeros(turned[1])[0] for side in turned
            ]
        if parallel and (form == "factored" or len(polynomials[1]) > 4):
            terms = (f"({_polynomial(b, 'z')})/({_polynomial(a, 'z')})" for b, a in parallel)
            return " + ".join(terms), polynomials
        if form == "factored" or self.slips("one-coefficient"):
            sides = [
                "".join(f"({_polynomial(f, variable)})" for f in side) for side in (above, below)
            ]
            return f"{gain:.12g}{sides[0]}/({sides[1]})", polynomials
        b, a = map(self, polynomials)
        if form == "vectors":
            return f"({b.tolist()}, {a.tolist()})", polynomials
        return f"({_polynomial(b, variable)})/({_polynomial(a, variable)})", polynomials

    def mapped(self, gain, zeros, poles, method, period):
        if self.slips("wrong-mapping"):
            method = "impulse-invariance" if method == "bilinear" else "bilinear"
            if len(zeros) >= len(poles):
                return None
        if self.slips("period-and-rate-swapped"):
            period = 1 / period
        if method in ("bilinear", "backward-difference"):
            return self._substituted(gain, zeros, poles, method, period)
        if method == "matched-z":
            above, below = (self.factors(self._sampled(roots, period)) for roots in (zeros, poles))
            above += [np.array([1.0, 1.0])] * (len(poles) - len(zeros))
            at_zero = self((gain * np.prod(-zeros) / np.prod(-poles)).real)
            exact = [
                np.prod(1 - self._sampled(roots, period, False)).real for roots in (zeros, poles)
            ]
            shape = self(exact[0] * 2 ** (len(poles) - len(zeros)) / exact[1])
            return self.written(self(at_zero / shape), above, below, "z")
        return self._invariant(gain, zeros, poles, method, period)

    def _sampled(self, roots, period, rounded=True):
        exponents = np.asarray(roots, complex) * period
        if self.slips("degrees-for-radians"):
            exponents = exponents.real + 1j * np.radians(exponents.imag)
        images = np.exp(-exponents if self.slips("exponent-sign") else exponents)
        return self(images) if rounded else images

    def _substituted(self, gain, zeros, poles, method, period):
        scale = self((1 if self.slips("bilinear-constant") or method != "bilinear" else 2) / period)
        bottom = np.array([1.0, 1.0 if method == "bilinear" else 0.0])
        sides = []
        for roots, power in ((zeros, 1), (poles, -1)):
            sides.append([])
            for factor in self.factors(roots):
                n = len(factor) - 1
                weights = self(factor * scale ** np.arange(n, -1, -1.0))
                terms = (
                    w * _product([[1, -1]] * (n - k) + [bottom] * k) for k, w in enumerate(weights)
                )
                collected = self(sum(terms))
                gain *= collected[0] ** power
                sides[-1].append(self(collected / collected[0]))
        sides[0] += [np.trim_zeros(bottom)] * (len(poles) - len(zeros)) * (method == "bilinear")
        return self.written(self(gain), *sides, "z")

    def _invariant(self, gain, zeros, poles, method, period):
        is_step = method == "step-invariance"
        poles = np.r_[poles, 0] if is_step else poles
        sections, above = self._added(gain, zeros, poles, is_step, period)
        below = [a for _, a in sections]
        # Sections that cancel to a tenth of their size are added with two more digits.
        if max(abs(b).max() for b, _ in sections) > 10 * abs(above).max() and self.digits < 5:
            careful = Hand(self.digits + 2, self.mistake, 0)
            above = careful._added(gain, zeros, poles, is_step, period)[1]
        if is_step:
            return self.written(1, [self(above)], below[:-1], "z")
        return self.written(1, [self(above)], below, "z", sections)

    def _added(self, gain, zeros, poles, is_step, period):
        sections = []
        for pole in (pole for pole in poles if pole.imag >= 0):
            residue = self(
                gain * np.prod(pole - zeros) / np.prod(self(pole - poles[poles != pole]))
            )
            size, image = residue * (1 if is_step else period), self._sampled([pole], period)[0]
            if pole.imag:
                above = [2 * size.real, -2 * (size * np.conj(image)).real]
                sections.append((self(above), self([1, -2 * image.real, abs(image) ** 2])))
            else:
                sections.append((self([size.real]), self([1, -image.real])))
        below = [a for _, a in sections]
        above = reduce(
            np.polynomial.polynomial.polyadd,
            (
                np.convolve(b, _product(below[:k] + below[k + 1 :]))
                for k, (b, _) in enumerate(sections)
            ),
        )
        above[0] *= len(poles) - len(zeros) == 1  # a student knows when h[0] is zero
        return sections, above


def _product(factors):
    return reduce(np.convolve, factors, np.ones(1))


def _polynomial(coefficients, variable):
    n = len(coefficients) - 1
    powers = [-k if variable == "z" else n - k for k in range(n + 1)]
    terms = (
        f"{c:+.12g}" + (f" {variable}^{p}" if p else "")
        for c, p in zip(coefficients, powers, strict=True)
        if c
    )
    return " ".join(terms).lstrip("+") or "0"


def _value(number):
    return f"{number:.12g}", None


class Conversion:
    def __init__(self, draw):
        self.seed = draw.random()
        methods = [
            "bilinear",
            "impulse-invariance",
            "backward-difference",
            "matched-z",
            "step-invariance",
        ]
        self.method, self.period = (
            draw.choice(methods + methods[:2]),
            draw.choice([1, 0.5, 0.2, 0.1]),
        )
        first, second, third = draw.sample([0.5, 1, 2, 3, 4], 3)
        pair = [complex(-first, second), complex(-first, -second)]
        poles = draw.choice([[-first], [-first, -second], pair, [*pair, -third]])
        self.poles = np.array(poles, complex)
        self.zeros = np.array([-5] * (len(poles) > 1 and draw.random() < 0.4), complex)
        self.gain = draw.choice([1, 2, 5])
        sides = [_polynomial(np.atleast_1d(np.poly(r).real), "s") for r in (self.zeros, self.poles)]
        self.problem = {
            "H": f"{self.gain}({sides[0]})/({sides[1]})",
            "method": self.method,
            "T": self.period,
        }

    def is_fair(self):
        return abs(self.poles.imag).max() * self.period < 3

    def mistakes(self):
        own = {
            "bilinear": ["bilinear-constant", "wrong-mapping"],
            "backward-difference": ["wrong-mapping"],
        }
        sampled = ["exponent-sign", "degrees-for-radians", "wrong-mapping"]
        return [*ANYWHERE, "period-and-rate-swapped", *own.get(self.method, sampled)]

    def work(self, hand):
        result = hand.mapped(self.gain, self.zeros, self.poles, self.method, self.period)
        return result and {"H(z)": result}

    def is_valid_all_the_same(self, mistake, right, wrong):
        """Leaving out the factor T, or the matching of the gain, is a convention."""
        if mistake != "gain-only":
            return False
        ratio = abs(wrong[0]).max() / abs(right[0]).max()
        return self.method == "matched-z" or abs(ratio * self.period - 1) < 0.1

    @staticmethod
    def floor(coefficients):
        return 0.1 * abs(coefficients).max()


class Design:
    def __init__(self, draw):
        self.seed = draw.random()
        self.family = draw.choice(FAMILIES + FAMILIES[:2] * 2)
        self.band = draw.choice(BANDS + BANDS[:1] * 4)
        is_plain = self.band == "lowpass" and self.family in FAMILIES[:2]
        self.method = draw.choice(
            ["bilinear", "bilinear", "analog"] + ["impulse-invariance"] * is_plain
        )
        edges = sorted(draw.sample(range(2, 18), 2 if self.band in BANDS[:2] else 4))
        self.passband = np.array([edges[k] for k in PASSBAND[self.band]]) / 20
        self.stopband = np.array([e / 20 for e in edges if e / 20 not in self.passband])
        self.levels = draw.choice([0.5, 1, 1.5, 2]), draw.choice([15, 20, 25, 30, 40])
        self.in_hertz = self.method == "analog"
        self.cutoff_share = (
            draw.choice([0, 0, 1, draw.random()]) if self.family == "butterworth" else 0
        )
        spelled = "{:g} kHz" if self.in_hertz else "{:g}pi"
        self.problem = {
            "family": self.family,
            "band": self.band,
            "method": self.method,
            "passband": [spelled.format(edge) for edge in self.passband],
            "stopband": [spelled.format(edge) for edge in self.stopband],
            "passband_ripple": self.levels[0],
            "stopband_attenuation": self.levels[1],
        }

    def is_fair(self):
        """Orders that are set for hand work, with a bound that rounding cannot tip over."""
        exact = Hand(12, None, 0)
        with np.errstate(all="ignore"):
            bound = self._bound(exact, self._ratio(exact, *self._edges(exact)), self.family)
        return 1 < bound < (6 if self.band in BANDS[:2] else 3) and 0.15 < bound % 1 < 0.85

    def mistakes(self):
        names = ["order-rounded-down", "ten-log-for-twenty-log", "right-half-plane-poles"]
        names += {
            "analog": ["hertz-as-radians", "gain-only"],
            "bilinear": ["no-prewarp", "degrees-for-radians", "bilinear-constant", *ANYWHERE],
            "impulse-invariance": [
                "needless-prewarp",
                "exponent-sign",
                "wrong-mapping",
                *ANYWHERE[:2],
            ],
        }[self.method]
        return names + {
            "butterworth": ["cutoff-at-passband-edge", "wrong-order-formula"],
            "chebyshev1": [
                "even-order-gain",
                "epsilon-for-epsilon-squared",
                "axes-swapped",
                "wrong-order-formula",
            ],
        }.get(self.family, [])

    def _edges(self, hand):
        sides = self.passband, self.stopband
        if self.in_hertz:
            return [
                hand(side * 1000 * (1 if hand.slips("hertz-as-radians") else 2 * np.pi))
                for side in sides
            ]
        warps = (self.method == "bilinear") != (
            hand.slips("no-prewarp") or hand.slips("needless-prewarp")
        )
        unit = np.pi / 180 if hand.slips("degrees-for-radians") else 1
        return [
            hand(2 * np.tan(side * np.pi / 2 * unit) if warps else side * np.pi) for side in sides
        ]

    def _ratio(self, hand, passband, stopband):
        if len(passband) == 1:
            return hand(max(stopband[0] / passband[0], passband[0] / stopband[0]))
        across = abs(stopband**2 - passband.prod()) / (stopband * np.diff(passband))
        return hand(min(across if self.band == "bandpass" else 1 / across))

    def _excesses(self, hand):
        divisor = 20 if hand.slips("ten-log-for-twenty-log") else 10
        return [hand(10 ** (level / divisor) - 1) for level in self.levels]

    def _bound(self, hand, ratio, family):
        low, high = self._excesses(hand)
        if family == "butterworth":
            return np.log(high / low) / (2 * np.log(ratio))
        if family == "elliptic":
            m, m1 = ratio**-2.0, low / high
            return ellipk(m) * ellipk(1 - m1) / (ellipk(1 - m) * ellipk(m1))
        return np.arccosh(np.sqrt(high / low)) / np.arccosh(ratio)

    def work(self, hand):
        passband, stopband = self._edges(hand)
        ratio, family = self._ratio(hand, passband, stopband), self.family
        if hand.slips("wrong-order-formula"):
            family = "chebyshev1" if family == "butterworth" else "butterworth"
        bound = self._bound(hand, ratio, family)
        if not 0 < bound < 12 or (hand.mistake and not 0.1 < bound % 1 < 0.9):
            return None if hand.digits > 4 else self._finish(hand, passband, stopband, ratio, bound)
        return self._finish(hand, passband, stopband, ratio, bound)

    def _finish(self, hand, passband, stopband, ratio, bound):
        order = int(np.ceil(bound)) - hand.slips("order-rounded-down")
        answers = {}
        if len(passband) == 1:
            answers = {"Omega_p": _value(passband[0]), "Omega_s": _value(stopband[0])}
        answers["N"] = _value(order)
        scale = passband[0] if self.band == "lowpass" else 1
        zeros, poles, gain = self._prototype(hand, order, scale, ratio, answers)
        if hand.slips("right-half-plane-poles"):
            poles = -poles.conj()
        if self.band != "lowpass":
            move = getattr(
                signal,
                {"highpass": "lp2hp", "bandpass": "lp2bp", "bandstop": "lp2bs"}[self.band] + "_zpk",
            )
            band = (
                [passband[0]]
                if len(passband) == 1
                else [hand(passband.prod() ** 0.5), hand(np.diff(passband)[0])]
            )
            zeros, poles, gain = move(zeros, poles, gain, *band)
            zeros, poles, gain = (
                hand(zeros.astype(complex)),
                hand(poles.astype(complex)),
                hand(gain),
            )
        if self.method == "analog":
            return answers | {
                "H(s)": hand.written(gain, hand.factors(zeros), hand.factors(poles), "s")
            }
        plain = Hand(hand.digits, None, self.seed)
        answers["H(s)"] = plain.written(gain, hand.factors(zeros), hand.factors(poles), "s")
        result = hand.mapped(gain, zeros, poles, self.method, 1)
        return result and answers | {"H(z)": result}

    def _prototype(self, hand, order, scale, ratio, answers):
        low, high = self._excesses(hand)
        angles = np.pi / 2 + (2 * np.arange(1, order + 1) - 1) * np.pi / (2 * order)
        none, is_lowpass = np.zeros(0, complex), self.band == "lowpass"
        if self.family == "butterworth":
            ends = scale / hand(low ** (0.5 / order)), scale * ratio / hand(high ** (0.5 / order))
            share = 0 if hand.mistake else self.cutoff_share * (self.band != "bandstop")
            cutoff = (
                scale
                if hand.slips("cutoff-at-passband-edge")
                else hand(np.interp(share, [0, 1], ends))
            )
            answers |= {"Omega_c": _value(cutoff)} if is_lowpass else {}
            return none, hand(cutoff * np.exp(1j * angles)), hand(cutoff**order)
        if self.family == "chebyshev1":
            epsilon = low if hand.slips("epsilon-for-epsilon-squared") else hand(low**0.5)
            root = hand(hand(1 / epsilon + np.hypot(1, 1 / epsilon)) ** (1 / order))
            axes = [hand(scale * (root + sign / root) / 2) for sign in (-1, 1)]
            a, b = axes[::-1] if hand.slips("axes-swapped") else axes
            answers |= {"epsilon": _value(epsilon)} | (
                {"a": _value(a), "b": _value(b)} if is_lowpass else {}
            )
            poles = hand(a * np.cos(angles) + 1j * b * np.sin(angles))
            is_lowered = (order % 2 == 0) != hand.slips("even-order-gain")
            gain = np.prod([factor[-1] for factor in hand.factors(poles)])
            return none, poles, hand(gain / np.hypot(1, epsilon) ** is_lowered)
        levels = [10 * np.log10(1 + excess) for excess in (low, high)]
        if self.family == "chebyshev2":
            zeros, poles, gain = signal.lp2lp_zpk(*signal.cheb2ap(order, levels[1]), scale * ratio)
        else:
            zeros, poles, gain = signal.lp2lp_zpk(*signal.ellipap(order, *levels), scale)
        return hand(zeros.astype(complex)), hand(np.atleast_1d(poles).astype(complex)), hand(gain)

    def is_valid_all_the_same(self, mistake, right, wrong):
        """A slip can land on another filter of the least order that meets the specification."""
        if len(right[1]) != len(wrong[1]) or mistake in (
            "right-half-plane-poles",
            "z-for-inverse-z",
        ):
            return False
        edges = np.r_[self.passband, self.stopband] * (2000 * np.pi if self.in_hertz else np.pi)
        response = (signal.freqs if self.in_hertz else signal.freqz)(*wrong, edges)[1]
        loss, count = -20 * np.log10(abs(response)), len(self.passband)
        is_met = (
            loss[:count].max() < self.levels[0] + 0.1 and loss[count:].min() > self.levels[1] - 0.1
        )
        return is_met and loss.min() > 0 and mistake not in (*ANYWHERE, "even-order-gain")

    def floor(self, coefficients):
        return 0 if self.in_hertz else 0.1 * abs(coefficients).max()
