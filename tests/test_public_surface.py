"""What programs may rely on. Names may be added here, and never changed or taken away."""

import inspect

import stepsolver
from stepsolver.cli import main
from stepsolver.problem.keys import KEYS
from tests.support.examples import CHEBYSHEV

PRINTABLE = {"render", "save", "to_dict"}
OUTPUT = "--format --output --force --digits --templates"


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_functions():
    functions = {name: getattr(stepsolver, name) for name in stepsolver.__all__ if name.islower()}
    assert {name: list(inspect.signature(f).parameters) for name, f in functions.items()} == {
        "booklet": ["problems", "title"],
        "check": ["problem", "answers", "working_digits", "show_answers"],
        "compare": ["problem", "families", "methods", "changes"],
        "load": ["source", "changes"],
        "read_coefficients": ["path"],
        "solve": ["problem", "changes"],
    }
    classes = set(stepsolver.__all__) - set(functions)
    assert classes == {"CrossCheckError", "InputError", "Problem", "Solution"}
    assert issubclass(stepsolver.InputError, ValueError)


def test_the_results():
    solution = stepsolver.solve(CHEBYSHEV)
    own = "problem order meets_spec is_stable analog digital exact quantities coefficients"
    assert public(solution) == PRINTABLE | set(own.split())
    assert public(solution.analog) == {"num", "den", "zeros", "poles", "gain"}
    assert public(solution.digital) == {"b", "a", "sos", "zeros", "poles", "gain"}
    assert public(stepsolver.check(CHEBYSHEV, {"N": 2})) >= PRINTABLE | {
        "score",
        "out_of",
        "is_correct",
    }


def test_the_keys():
    released = """task title statement style find family band method route passband stopband
        passband_ripple passband_gain stopband_attenuation stopband_gain order cutoff centre
        passband_width stopband_width bandwidth exact_edge T sample_rate match scale_by_T
        zeros_at_infinity gain_at H from_cutoff magnitude_squared topic structures word_length"""
    assert set(KEYS) == set(released.split())


def test_the_commands():
    released = {
        "solve": f"{OUTPUT} --answers-only --figures --booklet-title --save-problem --passband",
        "check": f"{OUTPUT} --working-digits --show-answers --gradescope --ask --passband",
        "compare": f"{OUTPUT} --families --methods --passband",
        "export": "--as --form --integers --output --force --passband",
        "exam": f"{OUTPUT} --papers --seed --students",
        "grade": "--format --output --force --working-digits --show-answers --passband",
        "serve": "--port --time-limit",
        "practise": "--seed",
        "list": "",
    }
    for name, flags in released.items():
        offered = {flag for option in main.commands[name].params for flag in option.opts}
        assert offered >= set(flags.split())
