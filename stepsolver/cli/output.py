"""Where a command's document goes, and in which format."""

import shutil
import sys
from pathlib import Path

import click

from stepsolver.errors import InputError
from stepsolver.writing import write_files

FORMATS = ("text", "md", "tex", "tex-fragment", "json")
_EXTENSIONS = {".txt": "text", ".md": "md", ".markdown": "md", ".tex": "tex", ".json": "json"}
_NARROWEST, _WIDEST = 60, 120


def chosen_format(given: str | None, output: Path | None) -> str:
    if given:
        return given
    if output is None:
        return "text" if sys.stdout.isatty() else "md"
    if output.suffix.lower() not in _EXTENSIONS:
        known = ", ".join(_EXTENSIONS)
        raise InputError(f"'{output}' does not end in one of {known}. Give --format.", "output")
    return _EXTENSIONS[output.suffix.lower()]


def text_width(output: Path | None) -> int:
    """The terminal's width, or 0 for the usual one."""
    if output or not sys.stdout.isatty():
        return 0
    return min(max(shutil.get_terminal_size().columns - 1, _NARROWEST), _WIDEST)


def deliver(text: str, output: Path | None, force: bool) -> None:
    if output is None:
        click.echo(text, nl=False)
    else:
        write_files({output: text.encode("utf-8", "replace")}, overwrite=force)
        click.echo(f"Wrote {output}", err=True)
