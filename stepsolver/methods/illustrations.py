"""Which figures a solution gets, and the step in which each stands.

This runs on every solve, so it only gathers facts. Nothing is computed until a figure is drawn.
"""

from typing import Any

from stepsolver.derivation.lines import Figure, Note, Step, note
from stepsolver.derivation.quantity import Quantity, equals
from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import ONE, Expr
from stepsolver.methods.filter import Filter
from stepsolver.methods.outcome import Outcome
from stepsolver.problem.model import (
    Convert,
    Derive,
    Design,
    Factorisation,
    Problem,
    Realise,
    Sampling,
    Transform,
)
from stepsolver.reading.units import HERTZ, RAD_PER_SAMPLE, RAD_PER_SECOND

_SAMPLED_IN_TIME = ("impulse-invariance", "step-invariance")
_EDGES = ("p", "s", "p1", "p2", "s1", "s2")
_CUTOFFS = ("c", "c1", "c2")


def illustrate(d: Derivation, problem: Problem, outcome: Outcome) -> None:
    if isinstance(problem, Derive):
        _derive(d, problem)
        return
    final = outcome.final
    if final is None or final.has_letters or (outcome.analog and outcome.analog.has_letters):
        return
    if not final.degree or ("T" in d.quantities and d["T"].value is None):
        return  # a constant has nothing to show
    match problem:
        case Design():
            _design(d, problem, outcome, final)
        case Convert():
            _convert(d, problem.sampling, outcome)
        case Transform():
            _transform(d, problem, outcome, final)
        case Factorisation():
            _prototype(d, is_factoring=True)
            view = _view(d, RAD_PER_SECOND)
            _add(_last(d, "check"), "magnitude.magnitude", {}, filter_=final, **view)
        case Realise():
            check, view = _last(d, "check"), _view(d, RAD_PER_SAMPLE)
            verdict = {"is_stable": outcome.is_stable}
            _add(check, "digital.roots_and_impulse", verdict, digital=final)
            _add(check, "magnitude.magnitude", verdict, filter_=final, **view)
            _add(check, "phase.phase_and_delay", {}, filter_=final, **view)


def _design(d: Derivation, problem: Design, outcome: Outcome, final: Filter) -> None:
    given = problem.specification.passband if problem.specification else problem.cutoff
    assert given is not None
    labels = _EDGES if problem.specification else _CUTOFFS
    unit = given.unit
    if final.is_digital and not problem.specification and problem.has_analog_cutoff:
        unit = HERTZ if "sample_rate" in d.quantities else RAD_PER_SAMPLE
    view = _view(d, unit, _named(d, "omega" if final.is_digital else "Omega", labels))
    reference = _reference(d, problem.sampling)
    check = _last(d, "check")

    _prototype(d, is_factoring=False)
    if outcome.analog and problem.sampling:
        _mapping(d, problem.sampling, outcome, view, _named(d, "Omega", labels))
    elif outcome.analog and problem.band != "lowpass":
        _add(_last(d, "poles"), "planes.band_roots", {"band": problem.band}, analog=final)
    elif outcome.digital:
        _add(_last(d, "difference-equation"), "digital.roots_and_impulse", {}, digital=final)

    worst = [(d[f"{b.name}_worst_at"], d[f"{b.name}_worst"]) for b in outcome.bands]
    said = {"meets_spec": outcome.meets_spec, "is_unscaled": reference is not ONE}
    facts = {"reference": reference, "bands": outcome.bands, "worst": worst, **view}
    _add(check, "magnitude.magnitude", said, filter_=final, **facts)
    if outcome.analog and outcome.digital:
        _add(check, "digital.roots_and_phase", {}, digital=final, **view)
    else:
        _add(check, "phase.phase_and_delay", {}, filter_=final, **view)


def _convert(d: Derivation, sampling: Sampling, outcome: Outcome) -> None:
    view = _view(d, HERTZ if sampling.rate else RAD_PER_SAMPLE)
    _mapping(d, sampling, outcome, view, _named(d, "Omega", ("a",)))
    if sampling.method not in _SAMPLED_IN_TIME:
        step, verdict = _last(d, "difference-equation"), {"is_stable": outcome.is_stable}
        _add(step, "digital.impulse_response", verdict, digital=outcome.digital)
    said = {"method": sampling.method}
    _add(_last(d, "check"), "planes.s_and_z", said, analog=outcome.analog, digital=outcome.digital)


def _transform(d: Derivation, problem: Transform, outcome: Outcome, final: Filter) -> None:
    edges = _named(d, "omega" if final.is_digital else "Omega", ("LP", *_CUTOFFS))
    pair = {"given": problem.transfer, "after": final}
    said, check = {"band": problem.band}, _last(d, "check")
    _add(check, "transformation.moved_roots", said, **pair)
    view = _view(d, problem.cutoff.unit, edges)
    _add(
        check,
        "transformation.before_and_after",
        said | {"is_stable": outcome.is_stable},
        **pair,
        **view,
    )


def _derive(d: Derivation, problem: Derive) -> None:
    step, (subject, _, kind) = d.steps[-1], problem.topic.rpartition("-")
    if kind == "mapping":
        _add(step, "theory.half_plane", {"method": subject}, method=subject)
    elif kind in ("poles", "order"):
        _add(step, f"theory.example_{kind}", {"family": subject}, family=subject)
    elif kind == "polynomials":
        _add(step, "theory.chebyshev_polynomials", {}, order=problem.order)
    elif kind == "warping":
        _add(step, "theory.warping", {})


def _mapping(
    d: Derivation,
    sampling: Sampling,
    outcome: Outcome,
    view: dict[str, Any],
    analog_edges: tuple[Quantity, ...],
) -> None:
    assert outcome.analog is not None
    reference = _reference(d, sampling)
    said = {
        "method": sampling.method,
        "is_stable": outcome.is_stable,
        "is_unscaled": reference is not ONE,
        "has_edges": bool(analog_edges),
        "has_impulse": outcome.analog.excess_poles == 0,
    }
    facts = {"analog": outcome.analog, "digital": outcome.digital, "period": d["T"], **view}
    facts |= {"method": sampling.method, "reference": reference, "analog_edges": analog_edges}
    _add(_last(d, "digital"), "mapping.analog_and_digital", said, **facts)


def _prototype(d: Derivation, is_factoring: bool) -> None:
    """The roots as the step that finds them names them: before any scaling, if it scales."""
    step = next(step for step in d.steps if step.part == "poles")
    notes = {line.key: line for line in step.lines if isinstance(line, Note)}
    is_unit = "s_1'" in d.quantities
    poles = _numbered(d, "s_{}'" if is_unit else "s_{}")
    zeros = _numbered(d, "zero_{}'" if is_unit else "u_{}")
    facts: dict[str, Any] = {"poles": poles}
    if circle := notes.get("butterworth.circle"):
        drawing, facts["radius"] = "circle", circle.facts["radius"]
    elif step.title.key == "chebyshev.poles_title":
        drawing, facts["axes"] = "ellipse", _half_axes(d, is_unit)
    elif points := _numbered(d, "q_{}"):
        drawing = "inverted_ellipse"
        facts |= {"points": points, "zeros": zeros, "axes": _half_axes(d, is_unit)}
    else:
        drawing, facts["zeros"] = "mirrored_roots" if is_factoring else "elliptic_roots", zeros
    caption = note(f"figures.{drawing}", is_unit=is_unit, has_zeros=bool(zeros))
    scaling = notes.get("poles.scaled")
    place = next((k for k, line in enumerate(step.lines) if line is scaling), len(step.lines))
    step.lines.insert(place, Figure(f"prototype.{drawing}", caption, facts))


def _half_axes(d: Derivation, is_unit: bool) -> tuple[tuple[Quantity, ...], ...]:
    """Each as the factors whose product it is: one style keeps the cutoff out of a and b."""
    if "a" in d.quantities:
        return (d["a"],), (d["b"],)
    cutoff = () if is_unit else _named(d, "Omega", ("c'", "c", "p"))[:1]
    return (d["a'"], *cutoff), (d["b'"], *cutoff)


def _view(d: Derivation, unit: str, edges: tuple[Quantity, ...] = ()) -> dict[str, Any]:
    """What a frequency axis needs: its unit, the samples in a second, and what must be in sight."""
    rate = d.found("sample_rate") or (1 / d["T"] if "T" in d.quantities else None)
    return {"unit": unit, "rate": rate, "edges": edges}


def _reference(d: Derivation, sampling: Sampling | None) -> Expr:
    """What brings the digital gain to the analog filter's level."""
    return d["T"] if sampling and not sampling.scale_by_period and not equals(d["T"], 1) else ONE


def _named(d: Derivation, letter: str, labels: tuple[str, ...]) -> tuple[Quantity, ...]:
    return tuple(filter(None, (d.found(f"{letter}_{label}") for label in labels)))


def _numbered(d: Derivation, name: str) -> tuple[Quantity, ...]:
    found: list[Quantity] = []
    while quantity := d.found(name.format(len(found) + 1)):
        found.append(quantity)
    return tuple(found)


def _last(d: Derivation, part: str) -> Step:
    return next(step for step in reversed(d.steps) if step.part == part)


def _add(step: Step, drawing: str, said: dict[str, Any], **facts: Any) -> None:
    """The caption is the macro that has the drawing's name, and `said` its arguments."""
    step.lines.append(Figure(drawing, Note(f"figures.{drawing.split('.')[1]}", said), facts))
