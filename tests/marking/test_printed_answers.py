"""Answers as courses print them: rounded, cut short, and now and then wrong."""

import pytest

import stepsolver
from tests.support.examples import EXAMPLES, changed

PRINTED = [(name, answer) for name in EXAMPLES for answer in EXAMPLES[name]["printed"]]
USEFUL = {
    "impulse-two-poles-scaled": "factor T",
    "bilinear-double-pole-1": "only the constant in front",
    "butterworth-bilinear-02-045": "gain of 9.86 at zero frequency, which is too high",
    "butterworth-impulse-02-032": "Look again at the 0.253",
    "chebyshev-bilinear-02-06": "only the constant in front",
    "bilinear-with-zero": "the fault is in the denominator",
}


def test_the_counts():
    assert (len(PRINTED), sum(not answer["right"] for _, answer in PRINTED)) == (91, len(USEFUL))


@pytest.mark.parametrize(("name", "printed"), PRINTED, ids=[f"{n} {a['name']}" for n, a in PRINTED])
def test_each_alone(name, printed):
    (answer,) = stepsolver.check(name, {printed["name"]: printed["text"]}).to_dict()["answers"]
    assert answer["verdict"] == ("correct" if printed["right"] else "wrong")
    assert printed["right"] or USEFUL[name] in answer["feedback"]


@pytest.mark.parametrize(
    "name", [n for n in EXAMPLES if EXAMPLES[n]["printed"][1:] or "chosen" in n]
)
def test_whole_sheets_with_any_chosen_cutoff_left_open(name):
    printed, problem = EXAMPLES[name]["printed"], stepsolver.load(name).to_dict()
    problem = changed(problem, cutoff=None) if "chosen" in name else problem
    report = stepsolver.check(problem, {answer["name"]: answer["text"] for answer in printed})
    verdicts = [answer["verdict"] == "correct" for answer in report.to_dict()["answers"]]
    assert verdicts == [answer["right"] for answer in printed]
