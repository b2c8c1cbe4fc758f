"""What a question asks for, the marks for each part, and the key as text."""

from stepsolver.derivation.quantity import computed
from stepsolver.errors import InputError
from stepsolver.exams.blueprint import Template
from stepsolver.formula.nodes import Expr
from stepsolver.marking.names import ANALOG, DIGITAL, ORDER_OF_WORK, POLES, RECURSION, ZEROS
from stepsolver.marking.reference import Reference
from stepsolver.methods import closing
from stepsolver.problem.model import Convert, Design, Problem, Realise
from stepsolver.render.composer import Composer
from stepsolver.render.maths.unicode import UnicodePrinter
from stepsolver.render.options import Options
from stepsolver.solution.worked import Worked

# How much of the work each answer stands for; any other counts 1.
WEIGHTS = {"N": 2, POLES: 2, ANALOG: 3, DIGITAL: 4, RECURSION: 2}
_KEY_DIGITS = 5


def usual_parts(problem: Problem, worked: Worked) -> list[str]:
    outcome = worked.outcome
    final = [DIGITAL if outcome.digital else ANALOG] if outcome.final else []
    if isinstance(problem, Realise):
        return [POLES, RECURSION]
    if not isinstance(problem, Design):
        asks_for_poles = final == [ANALOG] and not isinstance(problem, Convert)
        return [POLES, *final] if asks_for_poles else final
    has_one_edge = problem.band in ("lowpass", "highpass") and problem.route == "analog"
    parts = (
        ["Omega_p", "Omega_s"] if problem.specification and has_one_edge and outcome.digital else []
    )
    parts += ["N"] if not problem.order else []
    parts += [POLES] if problem.band == "lowpass" and outcome.analog else []
    return list(dict.fromkeys([*parts, *([ANALOG] if outcome.analog else []), *final]))


def parts_of(template: Template, worked: Worked, book: Reference | None) -> dict[str, float]:
    names = list(template.ask or usual_parts(worked.problem, worked))
    if template.options:
        if template.ask and names[1:]:
            raise InputError("a multiple-choice question asks for one answer.", "ask")
        names = names[-1:]
    possible = (
        [n for n in ORDER_OF_WORK if book.targets(n)]
        if book
        else usual_parts(worked.problem, worked)
    )
    for name in names:
        if name not in possible:
            raise InputError(
                f"this problem has no {name}. It has: {', '.join(possible) or 'none'}.", "ask"
            )
    stated = {name: marks for name, marks in (template.ask or {}).items() if marks}
    return stated or shared_out(template.marks, names)


def shared_out(marks: float, names: list[str]) -> dict[str, float]:
    """Marks by weight, in the largest of the usual steps that leaves every part something."""
    weights = [WEIGHTS.get(name, 1) for name in names]
    for step in (1, 0.5, 0.25, 0.1, 0.01) if names else ():
        exact = [marks * weight / sum(weights) / step for weight in weights]
        units = [int(share) for share in exact]
        by_remainder = sorted(range(len(names)), key=lambda k: (units[k] - exact[k], -k))
        for k in by_remainder[: int(marks / step + 1e-9) - sum(units)]:
            units[k] += 1
        shares = [step * count for count in units]
        shares[-1] += marks - sum(shares)
        if (min(exact) >= 0.75 and min(units)) or step == 0.01:
            tidy = (int(s) if s == int(s) else s for s in (round(share, 6) for share in shares))
            return dict(zip(names, tidy, strict=True))
    return {}


def answer_formulas(name: str, worked: Worked, book: Reference | None) -> list[Expr]:
    """The answer in numbers: one formula, or a list of roots."""
    outcome, d = worked.outcome, worked.derivation
    composer = Composer(d.style, Options(digits=_KEY_DIGITS), has_letters=book is None)
    if name == RECURSION and outcome.digital:
        formulas: list[Expr] = [closing.recursion(d, outcome.digital)]
    elif name in (ANALOG, DIGITAL) and (
        filter_ := outcome.analog if name == ANALOG else outcome.digital
    ):
        formulas = [filter_.factored]
    else:
        assert book is not None
        formulas = [computed(formula) for formula in book.targets(name)[0][0].formulas]
    return list(map(composer.in_numbers, formulas))


def answer_text(name: str, worked: Worked, book: Reference | None) -> str:
    separator = "; " if name in (POLES, ZEROS) else ""
    return separator.join(
        UnicodePrinter().print(f).text for f in answer_formulas(name, worked, book)
    )
