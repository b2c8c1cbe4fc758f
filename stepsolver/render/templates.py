"""Finding templates: in the user's folder first, then among the bundled ones."""

import os
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import jinja2

from stepsolver.errors import InputError
from stepsolver.resources import TEMPLATES

Folder = str | os.PathLike[str] | None


def environment(folder: Folder, style: str = "") -> jinja2.Environment:
    """A user's templates are read afresh each time, since they are there to be edited."""
    if folder is None:
        return _bundled(style)
    if not Path(folder).is_dir():
        raise InputError(f"'{folder}' is not a folder.", "templates")
    return _environment([Path(folder), TEMPLATES], style)


@cache
def _bundled(style: str) -> jinja2.Environment:
    return _environment([TEMPLATES], style)


def _environment(folders: list[Path], style: str) -> jinja2.Environment:
    # "bundled/NAME" always reaches the original, so that an override can extend it.
    originals = jinja2.PrefixLoader({"bundled": jinja2.FileSystemLoader(TEMPLATES)})
    made = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(folders, "utf-8-sig"), originals]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    made.globals["style"] = style
    return made


def macro(templates: jinja2.Environment, key: str) -> Callable[..., str]:
    """The wording named `file.macro`. An overriding file need hold only the macros it changes."""
    file, name = key.split(".")
    module = templates.get_template(f"wording/{file}.j2").module
    if not hasattr(module, name):
        module = templates.get_template(f"bundled/wording/{file}.j2").module
    found: Callable[..., str] = getattr(module, name)
    return found


def notation(templates: jinja2.Environment, style: str) -> dict[str, str]:
    """The symbol for each quantity that is not printed under its own name."""
    assert templates.loader is not None
    symbols: dict[str, str] = {}
    for name in ("bundled/notation.toml", "notation.toml"):
        tables = _parsed(templates.loader.get_source(templates, name)[0])
        symbols |= tables.get("all", {}) | tables.get(style, {})
    return symbols


@cache
def _parsed(text: str) -> dict[str, dict[str, str]]:
    return tomllib.loads(text)


@contextmanager
def blaming(folder: Folder) -> Iterator[None]:
    """A fault in a user's template is bad input. One in a bundled template is ours, and shows."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if folder is None:
            raise
        place = ""
        if isinstance(error, jinja2.TemplateSyntaxError):
            place = f"{error.name}, line {error.lineno}: "
        raise InputError(f"{place}{error}", "templates") from error
