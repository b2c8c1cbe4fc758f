"""Working a problem and having the float path confirm it: the one door to a trusted result."""

from collections.abc import Mapping
from dataclasses import dataclass

from stepsolver.crosscheck.comparison import Report, cross_check
from stepsolver.derivation.record import Derivation, Swap
from stepsolver.errors import CrossCheckError
from stepsolver.methods.outcome import Outcome
from stepsolver.methods.tasks import work
from stepsolver.problem.model import Problem
from stepsolver.render.solution import steps_asked_for
from stepsolver.solution.claims import claims_of


@dataclass(frozen=True)
class Worked:
    problem: Problem
    derivation: Derivation
    outcome: Outcome
    report: Report


def work_and_check(problem: Problem, swaps: Mapping[str, Swap] | None = None) -> Worked:
    d, outcome = work(problem, swaps=swaps)
    steps_asked_for(problem, d)  # refuses a part that this problem does not have
    report = cross_check(problem, claims_of(problem, d, outcome))
    if finding := report.disagreement:
        raise CrossCheckError(
            f"the cross-check disagrees about {finding.quantity}: the working gives "
            f"{_short(finding.claimed)}, and the float path {_short(finding.expected)}.",
            finding.quantity,
        )
    return Worked(problem, d, outcome, report)


def _short(value: complex) -> str:
    return f"{value:.9g}" if value.imag else f"{value.real:.9g}"
