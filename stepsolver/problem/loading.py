"""From a mapping, a file, an id or a question to a validated problem."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard

from stepsolver.errors import InputError, suggestion
from stepsolver.problem.design import read_design
from stepsolver.problem.fields import Fields, canonical_keys, known_word, naming
from stepsolver.problem.hardware import read_hardware, refuse_hardware
from stepsolver.problem.keys import KEYS, PARTS, TASKS
from stepsolver.problem.model import Convert, Derive, Design, Problem, Reading
from stepsolver.problem.question.draft import flag
from stepsolver.problem.question.reader import read_keys, reads_like_question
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
    """A problem from a mapping, a TOML file, an id or a question. `changes` replace its keys."""
    if isinstance(source, Problem) and not changes:
        return source
    if is_question(source):
        return read_question(source, **changes)
    keys = keys_of(source)
    changes = canonical_keys(changes)
    if changes.keys() - _PRESENTATION:
        keys = {key: value for key, value in keys.items() if key not in ("title", "statement")}
    elif isinstance(source, Problem):
        return replace(_from_keys(keys | changes), reading=source.reading)
    return _from_keys(_kept(keys, changes) | changes)


def read_question(text: str, /, **changes: Any) -> Problem:
    """The problem that a question sets. The text is never taken for a file's name or an id."""
    changes = canonical_keys(changes)
    keys, assumptions = read_keys(text, _spelt_properly(changes))
    keys = _kept(keys, changes)
    try:
        problem = _from_keys({"statement": text} | keys | changes)
    except InputError as error:
        if error.key not in KEYS:
            raise
        read = "; ".join(f"{key} = {value}" for key, value in keys.items())
        explained = InputError(f"{error} The flag is {flag(error.key)}. Read so far: {read}.")
        explained.key = error.key
        raise explained from None
    beside = tuple(key for key in changes if key not in _PRESENTATION)
    return replace(problem, reading=Reading(tuple(keys), beside, assumptions))


def is_question(source: object) -> TypeGuard[str]:
    return isinstance(source, str) and reads_like_question(source) and not os.path.lexists(source)


def _kept(keys: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    replaced = {*changes, *(_ALTERNATIVES.get(key) for key in changes)}
    return {key: value for key, value in keys.items() if key not in replaced}


def _spelt_properly(changes: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: known_word(str(value), KEYS[key].choices) or value for key, value in changes.items()
    }


def keys_of(source: Source, given: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The keys that a source states. `given` are set beside it, and settle a question's doubts."""
    if is_question(source):
        beside = _spelt_properly(canonical_keys(given or {}))
        return {"statement": source} | read_keys(source, beside)[0]
    if isinstance(source, Problem):
        return source.to_dict()
    if isinstance(source, Mapping):
        return canonical_keys(source)
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise InputError(f"a problem is a mapping, a path, an id or a question, not a {kind}.")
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
