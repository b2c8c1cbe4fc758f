"""The `design` task: from a specification to a checked filter."""

from stepsolver.derivation.record import Derivation
from stepsolver.methods import closing
from stepsolver.methods.brief import read_brief
from stepsolver.methods.families.base import whole
from stepsolver.methods.outcome import Outcome
from stepsolver.methods.routes import ROUTES
from stepsolver.methods.verification import bands_of, verify
from stepsolver.problem.model import Design


def design(d: Derivation, problem: Design) -> Outcome:
    brief = read_brief(d, problem)
    analog, digital = ROUTES[problem.route](d, brief)
    final = digital or analog
    assert final is not None
    closing.require_resolvable_poles(final)
    if digital:
        closing.finish_digital(d, digital)
    is_stable = closing.check_stability(d, final)
    bands = tuple(bands_of(brief)) if brief.passband else ()
    return Outcome(whole(d["N"]), analog, digital, is_stable, verify(d, brief, final), bands)
