"""Seeded random problems."""

import math
import random
from itertools import count

from scipy import signal

FAMILIES = ("butterworth", "chebyshev1", "chebyshev2", "elliptic")
BANDS = ("lowpass", "highpass", "bandpass", "bandstop")
ROUTES = ("analog", "digital", "sections")
STYLES = ("attenuation", "ripple", "tolerance", "sections")
MAPPINGS = ("bilinear", "impulse-invariance", "backward-difference", "matched-z", "step-invariance")
ESTIMATORS = dict(zip(FAMILIES, ("buttord", "cheb1ord", "cheb2ord", "ellipord"), strict=True))
# Which of the ascending edges belong to the passband.
PASSBAND = {"lowpass": [0], "highpass": [1], "bandpass": [1, 2], "bandstop": [0, 3]}


def log_uniform(draw, low, high):
    return math.exp(draw.uniform(math.log(low), math.log(high)))


def four_digits(value):
    return float(f"{value:.4g}")


def edges(draw, band):
    """Ascending edges as fractions of half the sample rate, from wide to very narrow."""
    tangents = [log_uniform(draw, 0.002, 2)]
    transition = log_uniform(draw, 0.05, 2)
    if band in ("lowpass", "highpass"):
        steps = [transition]
    else:
        width = log_uniform(draw, 0.01, 1)
        steps = [width * transition, width, width * transition * draw.uniform(0.7, 1.5)]
    for step in steps:
        tangents.append(tangents[-1] * (1 + step))
    return [float(f"{2 * math.atan(t) / math.pi:.7g}") for t in tangents]


def design(seed, family=None, band=None, method="bilinear", route="analog"):
    """A problem in Hz, at an audio sample rate, and its edges as plain numbers."""
    draw = random.Random(seed)
    family, band = family or draw.choice(FAMILIES), band or draw.choice(BANDS)
    rate = draw.choice([2, 8000, 44100, 48000])
    hertz = [float(f"{edge * rate / 2:.7g}") for edge in edges(draw, band)]
    passband = [hertz[k] for k in PASSBAND[band]]
    stopband = [edge for edge in hertz if edge not in passband]
    problem = {
        "family": family,
        "band": band,
        "method": method,
        "passband": [f"{edge} Hz" for edge in passband],
        "stopband": [f"{edge} Hz" for edge in stopband],
        "passband_ripple": four_digits(log_uniform(draw, 0.05, 3)),
        "stopband_attenuation": four_digits(draw.uniform(12, 90)),
        "style": draw.choice(STYLES),
    }
    if method != "analog":
        problem |= {"sample_rate": rate, "route": route}
    return problem, passband, stopband


def scipy_order(problem, passband, stopband):
    """SciPy's order and natural frequency, in Hz, for a bilinear or an analog design."""
    estimate = getattr(signal, ESTIMATORS[problem["family"]])
    edges = [side if side[1:] else side[0] for side in (passband, stopband)]
    levels = problem["passband_ripple"], problem["stopband_attenuation"]
    if problem["method"] == "bilinear":
        return estimate(*edges, *levels, fs=problem["sample_rate"])
    return estimate(*edges, *levels, analog=True)


def design_of_order_at_most(most, seed, **choices):
    for attempt in count():
        drawn = design(1000 * seed + attempt, **choices)
        if scipy_order(*drawn)[0] <= most:
            return drawn
    return None


def transfer(seed):
    """A proper H(s) in factors, some repeated, with its zeros, poles and gain."""
    draw = random.Random(seed)

    def factors(count):
        text, roots = "", []
        for _ in range(count):
            real, power = draw.randrange(1, 40) / 10, draw.choice([1, 1, 1, 2, 3])
            if draw.random() < 0.5:
                text += f"(s+{real})^{power}"
                roots += [-real] * power
            else:
                imaginary = draw.randrange(1, 50) / 10
                text += f"((s+{real})^2+{imaginary}^2)^{power}"
                roots += [complex(-real, imaginary), complex(-real, -imaginary)] * power
        return text, roots

    below, poles = factors(draw.randint(1, 3))
    above, zeros = factors(draw.randint(0, 1))
    if len(zeros) >= len(poles) or set(zeros) & set(poles):
        above, zeros = "", []
    gain = draw.choice([1, 2, -3, 0.5])
    return f"{gain}{above}/({below})", zeros, poles, gain
