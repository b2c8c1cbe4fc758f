"""The rounded filter as plain data."""

from typing import Any

from stepsolver.methods.fixed_point import FixedPoint
from stepsolver.methods.fixed_point.judging import ALLOWED_DECIBELS, Reading, Trial


def fixed_point_as_data(fixed_point: FixedPoint) -> dict[str, Any]:
    """`result.fixed_point` in the JSON, and what the float path is shown.

    The integers are in SciPy's signs whatever the style, and each a[0] is a scale factor.
    """
    direct, sections = fixed_point.direct.trial, fixed_point.sections.trial
    forms = {"direct": fixed_point.direct.shortest, "sections": fixed_point.sections.shortest}
    integers = direct.integers[0] if direct.integers else None
    return {
        "word_length": fixed_point.word_length,
        "scale": integers.scale if integers else None,
        "b": list(integers.b) if integers else None,
        "a": list(integers.a) if integers else None,
        "impulse_response": list(fixed_point.samples),
        **_findings(direct),
        "sections": {
            "sos": [[*section.b, *section.a] for section in sections.integers] or None,
            **_findings(sections),
        },
        "allowance_db": ALLOWED_DECIBELS,
        "shortest_word": {name: form.first for name, form in forms.items()},
        "every_word_from": {name: form.safe_from for name, form in forms.items()},
    }


def _findings(trial: Trial) -> dict[str, Any]:
    return {
        "stable": trial.is_stable,
        "pole_radius": trial.radius,
        "meets_spec": trial.meets_spec,
        "works": trial.works,
        "max_deviation": trial.deviation,
        "max_deviation_at": trial.deviation_at,
        "bands": list(map(_band, trial.readings)),
    }


def _band(reading: Reading) -> dict[str, Any]:
    limit = reading.limit
    return {
        "name": limit.name,
        "edges": [limit.lower, limit.upper],
        "reference_gain": 1 / limit.reference,
        "limit": limit.decibels,
        "worst_at": reading.frequency,
        "attenuation": reading.attenuation,
        "margin": reading.margin,
    }
