"""`stepsolver solve`."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stepsolver.cli import output as out
from stepsolver.cli.options import keys_from, output_options, problem_flags
from stepsolver.errors import InputError

if TYPE_CHECKING:
    from stepsolver.solution.worked import Worked


@click.command("solve")
@click.argument("problems", metavar="[PROBLEM]...", nargs=-1)
@output_options(out.FORMATS)
@click.option("--answers-only", is_flag=True, help="Leave out the working.")
@problem_flags
def solve_command(
    problems: tuple[str, ...],
    format_: str | None,
    output: Path | None,
    force: bool,
    digits: int,
    templates: Path | None,
    answers_only: bool,
    **flags: tuple[str, ...],
) -> None:
    """Write worked solutions.

    PROBLEM is a TOML file, a folder of them, or the id of a bundled problem. Flags replace its
    keys, or state a whole problem on their own.
    """
    from stepsolver.render.solution import Options
    from stepsolver.solution.solution import render

    options, format_ = Options(digits, answers_only, templates), out.chosen_format(format_, output)
    solutions = list(solve_all(problems, keys_from(flags)))
    out.deliver(render(solutions, format_, options, out.text_width(output)), output, force)


def solve_all(names: tuple[str, ...], keys: dict[str, Any]) -> Iterator["Worked"]:
    from stepsolver.problem.fields import naming
    from stepsolver.problem.loading import keys_of, load
    from stepsolver.solution.worked import work_and_check

    if not names and not keys:
        raise InputError(
            "no problem was given. Name a file or a bundled problem (`stepsolver list`), "
            "or state one with flags (`stepsolver solve --help`)."
        )
    if not names:
        yield work_and_check(load(keys))
    for source in (source for name in names for source in _expanded(name)):
        stated = keys_of(source)
        with naming(source):
            yield work_and_check(load(stated, **keys))


def _expanded(name: str) -> list[str]:
    if not os.path.isdir(name):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        return [name]
    files = sorted(str(path) for path in Path(name).glob("[!.]*.[tT][oO][mM][lL]"))
    if not files:
        raise InputError(f"the folder '{name}' holds no .toml file.")
    return files
