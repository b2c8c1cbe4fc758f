"""Every key that a problem may hold. The command line's flags are made from this table."""

from dataclasses import dataclass

TASKS = ("design", "convert", "transform", "factor", "realise", "derive")
FAMILIES = ("butterworth", "chebyshev1", "chebyshev2", "elliptic")
BANDS = ("lowpass", "highpass", "bandpass", "bandstop")
MAPPINGS = (
    "bilinear",
    "impulse-invariance",
    "backward-difference",
    "matched-z",
    "step-invariance",
)
METHODS = ("analog", *MAPPINGS)
ROUTES = ("analog", "digital", "sections")
STYLES = ("attenuation", "ripple", "tolerance", "sections")
EDGES = ("passband", "stopband")
ZEROS_AT_INFINITY = ("nyquist", "origin", "one-delay", "delays")
STRUCTURES = ("direct-form-1", "direct-form-2", "transposed", "cascade", "parallel")
PARTS = (
    "order",
    "cutoff",
    "poles",
    "analog",
    "digital",
    "difference-equation",
    "check",
    "structures",
    "fixed-point",
)
TOPICS = (
    "butterworth-order",
    "chebyshev-order",
    "butterworth-cutoff",
    "butterworth-poles",
    "chebyshev-poles",
    "chebyshev-polynomials",
    "frequency-warping",
    "bilinear-mapping",
    "impulse-invariance-mapping",
    "backward-difference-mapping",
    "matched-z-mapping",
    "step-invariance-mapping",
)


@dataclass(frozen=True)
class Key:
    meaning: str
    choices: tuple[str, ...] = ()
    is_switch: bool = False


KEYS = {
    "task": Key("What is asked", TASKS),
    "title": Key("Heading of the solution"),
    "statement": Key("The question, printed under the heading"),
    "style": Key("Notation and order of steps", STYLES),
    "find": Key("Stop once these parts are found", PARTS),
    "family": Key("Approximation", FAMILIES),
    "band": Key("Kind of filter", BANDS),
    "method": Key("Mapping from s to z", METHODS),
    "route": Key("Where the band is made", ROUTES),
    "passband": Key("Passband edge, or two: 0.2pi, '2 kHz', '0.3pi, 0.5pi'"),
    "stopband": Key("Stopband edge, or two"),
    "passband_ripple": Key("Largest passband attenuation in dB"),
    "passband_gain": Key("Smallest passband gain, in place of the ripple"),
    "stopband_attenuation": Key("Smallest stopband attenuation in dB, or one for each side"),
    "stopband_gain": Key("Largest stopband gain, in place of the attenuation"),
    "order": Key("Order of the low-pass prototype"),
    "cutoff": Key("Cutoff frequency, or two"),
    "centre": Key("Centre frequency of a two-edged band"),
    "passband_width": Key("With centre: distance between the passband edges"),
    "stopband_width": Key("With centre: distance between the stopband edges"),
    "bandwidth": Key("With centre: distance between the cutoffs"),
    "exact_edge": Key("The edge that is met exactly", EDGES),
    "T": Key("Sampling period in seconds; in a conversion it may be the letter T"),
    "sample_rate": Key("Sampling frequency: '8 kHz'"),
    "match": Key("Choose T so that two frequencies correspond: '3 rad/s, pi/4'"),
    "scale_by_T": Key("Impulse invariance: h[n] = T h(nT), or h(nT) if false", is_switch=True),
    "zeros_at_infinity": Key("Matched-z: where the zeros at infinity go", ZEROS_AT_INFINITY),
    "gain_at": Key("Matched-z: frequency at which the gain is matched, or 'none'"),
    "H": Key("Transfer function: '2/((s+1)(s+2))'"),
    "from_cutoff": Key("Cutoff of the low-pass filter that is transformed"),
    "magnitude_squared": Key("|H|^2 as a function of Omega"),
    "topic": Key("Formula to derive", TOPICS),
    "structures": Key("Also realise the filter in these forms, or in 'all'", STRUCTURES),
    "word_length": Key("Also scale the coefficients to integers of this many bits"),
}

# Other names for a key or a choice, with case, spaces and punctuation left out.
SYNONYMS = {
    "center": "centre",
    "butter": "butterworth",
    "chebyshevi": "chebyshev1",
    "cheby1": "chebyshev1",
    "chebyshevii": "chebyshev2",
    "cheby2": "chebyshev2",
    "inversechebyshev": "chebyshev2",
    "cauer": "elliptic",
    "bandreject": "bandstop",
    "notch": "bandstop",
    "analogue": "analog",
    "tustin": "bilinear",
    "impulseinvariant": "impulse-invariance",
    "stepinvariant": "step-invariance",
    "zoh": "step-invariance",
    "realize": "realise",
    "directformi": "direct-form-1",
    "df1": "direct-form-1",
    "directformii": "direct-form-2",
    "df2": "direct-form-2",
    "canonic": "direct-form-2",
    "df2t": "transposed",
}
