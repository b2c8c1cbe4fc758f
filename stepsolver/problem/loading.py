"""From a mapping, a file or an id to a validated problem."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from stepsolver.errors import InputError, suggestion
from stepsolver.problem.design import read_design
from stepsolver.problem.fields import Fields, canonical_keys, naming
from stepsolver.problem.hardware import read_hardware, refuse_hardware
from stepsolver.problem.keys import PARTS, TASKS
from stepsolver.problem.model import Convert, Derive, Design, Problem
from stepsolver.problem.transfer import (
    read_convert,
    read_factorisation,
    read_realise,
    read_transform,
)
from stepsolver.reading.files import read_toml
from stepsolver.resources import PROBLEMS

Source: TypeAlias = Problem | Mapping[str, Any] | str | os.PathLike[str]

MAX_POLYNOMIAL_ORDER = 12
# A key that is set overrides the other way of saying the same thing.
_ALTERNATIVES = {
    "passband_ripple": "passband_gain",
    "passband_gain": "passband_ripple",
    "stopband_attenuation": "stopband_gain",
    "stopband_gain": "stopband_attenuation",
    "T": "match",
    "match": "T",
}
# Changing any other key makes a different question, which the old words no longer describe.
_PRESENTATION = {"title", "statement", "style", "find"}


def load(source: Source, **changes: Any) -> Problem:
    """A problem from a mapping, a TOML file or a bundled id. `changes` replace its keys."""
    if isinstance(source, Problem) and not changes:
        return source
    keys = keys_of(source)
    changes = canonical_keys(changes)
    replaced = {_ALTERNATIVES.get(key) for key in changes}
    if changes.keys() - _PRESENTATION:
        replaced |= {"title", "statement"}
    return _from_keys({key: value for key, value in keys.items() if key not in replaced} | changes)


def keys_of(source: Source) -> dict[str, Any]:
    if isinstance(source, Problem):
        return source.to_dict()
    if isinstance(source, Mapping):
        return canonical_keys(source)
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise InputError(f"a problem is a mapping, a path or an id, not a {kind}.")
    path = locate(os.fspath(source))
    with naming(os.fspath(source)):
        if path.suffix.lower() in (".txt", ".dat", ".csv"):
            from stepsolver.reading.coefficients import coefficient_keys

            return coefficient_keys(path)
        return canonical_keys(read_toml(path))


def bundled() -> dict[str, Path]:
    return {path.stem: path for path in sorted(PROBLEMS.glob("*.toml"), key=lambda path: path.stem)}


def locate(name: str) -> Path:
    if os.path.isfile(name):  # noqa: PTH113 - Path.is_file raises on a name that is too long
        return Path(name)
    if name in (known := bundled()):
        return known[name]
    if os.path.isdir(name):  # noqa: PTH112
        raise InputError(f"'{name}' is a folder, and one problem is needed here.")
    hint = suggestion(name[:100], known) or " `stepsolver list` shows the bundled ones."
    raise InputError(f"'{name[:100]}' is neither a file nor a bundled problem.{hint}")


def _read_derive(fields: Fields, common: dict[str, Any]) -> Derive:
    topic = fields.choice("topic")
    refuse_hardware(fields, "it needs a digital filter")
    takes_order = topic == "chebyshev-polynomials"
    order = fields.whole_number("order", 2, MAX_POLYNOMIAL_ORDER) if takes_order else None
    return Derive(**common, topic=topic, order=order)


_READERS: dict[str, Callable[[Fields, dict[str, Any]], Problem]] = {
    "design": read_design,
    "convert": read_convert,
    "transform": read_transform,
    "factor": read_factorisation,
    "realise": read_realise,
    "derive": _read_derive,
}
# The first of these keys that a problem holds tells its task.
_TELLING_KEYS = {
    "family": "design",
    "passband": "design",
    "magnitude_squared": "factor",
    "topic": "derive",
    "band": "transform",
    "method": "convert",
    "structures": "realise",
}


def _from_keys(keys: Mapping[str, Any]) -> Problem:
    fields = Fields(keys)
    implied = next((task for key, task in _TELLING_KEYS.items() if key in fields), None)
    task = fields.values["task"] = fields.choice("task", implied, TASKS)
    common = {
        "task": task,
        "title": " ".join(fields.text("title").split()),
        "statement": fields.text("statement"),
        "style": fields.choice("style", "attenuation"),
        "find": fields.choices("find", PARTS),
        **read_hardware(fields, task),
        "_keys": fields.values,
    }
    problem = _READERS[task](fields, common)
    fields.refuse_unused(_description(problem))
    return problem


def _description(problem: Problem) -> str:
    if isinstance(problem, Design):
        given = "its band edges" if problem.specification else "its order and cutoff"
        return f"this {problem.family} design from {given}, with method = {problem.method}"
    if isinstance(problem, Convert):
        return f"a conversion with method = {problem.sampling.method}"
    return f"this {problem.task} problem"
