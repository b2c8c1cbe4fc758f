"""`stepsolver compare`."""

from pathlib import Path

import click

from stepsolver.cli import output as out
from stepsolver.cli.options import keys_from, output_options, problem_flags


@click.command("compare")
@click.argument("problem", required=False)
@click.option("--families", default="", help="Families, with commas between them, or 'all'.")
@click.option("--methods", default="", help="Methods, with commas between them, or 'all'.")
@output_options(out.FORMATS, digits=3)
@problem_flags
def compare_command(
    problem: str | None,
    families: str,
    methods: str,
    format_: str | None,
    output: Path | None,
    force: bool,
    digits: int,
    templates: Path | None,
    **flags: tuple[str, ...],
) -> None:
    """Tabulate order, margins and cost for several designs.

    With neither --families nor --methods, every family is compared.
    """
    from stepsolver.solution.comparison import compare

    format_ = out.chosen_format(format_, output)
    comparison = compare(problem or {}, families, methods, **keys_from(flags))
    out.deliver(comparison.render(format_, digits=digits, templates=templates), output, force)
