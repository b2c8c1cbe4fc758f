"""Questions in words, against keys that were written down beside them."""

import dataclasses
import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner

import stepsolver
from stepsolver.cli.solve import solve_command
from stepsolver.errors import InputError
from stepsolver.formula.nodes import Expr, as_expr, letters_in, map_leaves
from stepsolver.formula.numeric import evaluate
from stepsolver.problem.loading import bundled, load, read_question
from stepsolver.problem.model import Level
from stepsolver.reading.units import Measure

DATA = Path(__file__).parents[1] / "data"
WORDINGS = tomllib.loads((DATA / "questions.toml").read_text(encoding="utf-8"))["group"]
EXAMPLE = (
    "Design a digital Butterworth filter with 0.8 ≤ |H| ≤ 1 for 0 ≤ ω ≤ 0.2π and |H| ≤ 0.2 for "
    "0.6π ≤ ω ≤ π, by the bilinear transformation"
)


def meaning(item):
    """A problem with its values as numbers, so that spellings do not count."""

    def at_a_point(leaf):
        names = letters_in(leaf)
        return as_expr(ord(min(names)[0])) / 37 if names else leaf

    if isinstance(item, Expr):
        return f"{complex(evaluate(map_leaves(item, at_a_point))):.9g}"
    if isinstance(item, Level):
        return f"{float(item.decibels):.9g}"
    if isinstance(item, Measure):
        return meaning(item.expr), "" if item.unit in ("s", "dB") else item.unit
    if isinstance(item, tuple):
        return [meaning(part) for part in item]
    if dataclasses.is_dataclass(item):
        ignored = ("title", "statement", "style", "_keys", "reading")
        names = [field.name for field in dataclasses.fields(item) if field.name not in ignored]
        return {name: meaning(getattr(item, name)) for name in names}
    return item


def cases(outcome):
    return [(text, group) for group in WORDINGS if outcome in group for text in group["texts"]]


@pytest.mark.parametrize(("text", "group"), cases("keys"))
def test_a_wording_is_read(text, group):
    assert meaning(read_question(text, **group.get("flags", {}))) == meaning(load(group["keys"]))


@pytest.mark.parametrize(("text", "group"), cases("refusal"))
def test_a_doubtful_wording_is_refused(text, group):
    with pytest.raises(InputError, match=group["refusal"]):
        read_question(text)


@pytest.mark.parametrize("name", bundled())
def test_a_bundled_statement_reads_back(name):
    problem = load(name)
    unstated = {"order": 5} if name == "derive-chebyshev-polynomials" else {}
    assert meaning(read_question(problem.statement, **unstated)) == meaning(problem)


def reads_back(problem):
    from stepsolver.exams.questions import question_text

    text = question_text(problem)
    assert meaning(read_question(text)) == meaning(dataclasses.replace(problem, find=())), text


@pytest.mark.parametrize("name", bundled())
def test_the_exam_wording_of_a_bundled_problem_reads_back(name):
    reads_back(load(name))


@pytest.mark.parametrize("group", [group for group in WORDINGS if "keys" in group])
def test_the_exam_wording_of_each_kind_of_problem_reads_back(group):
    reads_back(load(group["keys"]))


def test_the_reading_opens_the_solution_in_every_style():
    text = stepsolver.solve(EXAMPLE).render("md", style="tolerance")
    opening = text.split("\n## ")[1]
    assert opening.startswith("How the question was read")
    assert "0.6pi" in opening
    assert "No sampling period is given" in opening


def test_the_reading_is_saved_and_never_overwrites(tmp_path):
    path = tmp_path / "read.toml"
    arguments = [EXAMPLE, "--find", "order", "--save-problem", str(path)]
    assert CliRunner().invoke(solve_command, arguments).exit_code == 0
    assert load(path).to_dict() == load(EXAMPLE, find="order").to_dict()
    assert "exists" in str(CliRunner().invoke(solve_command, [*arguments, "--T", "2"]).exception)


def test_read_question_never_opens_a_file():
    with pytest.raises(InputError):
        read_question(str(bundled()["bilinear-notch"]))


def test_a_long_text_is_refused():
    with pytest.raises(InputError, match="2000 characters"):
        load("a filter " * 300)
