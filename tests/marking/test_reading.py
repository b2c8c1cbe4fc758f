"""What students write."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

import stepsolver
from tests.support.examples import CHEBYSHEV
from tests.support.marks import marked, verdicts

SMALL_GAIN = {"H": "0.0022134/(s+1)", "method": "bilinear"}  # b0 = 0.0007378
THIRD_ORDER = {"family": "butterworth", "method": "analog", "order": 3, "cutoff": 1}

MATLAB_VECTORS = """
>> b

b =

    0.0520    0.1040    0.0520

a =

  Columns 1 through 2

    1.0000   -1.3479

  Column 3

    0.6079
"""
MATLAB_FUNCTION = """
H =

  0.05201 z^2 + 0.104 z + 0.05201
  -------------------------------
     z^2 - 1.348 z + 0.6079

Sample time: 1 seconds
Discrete-time transfer function.
"""


@pytest.mark.parametrize(
    "sheet",
    [
        "H(z) = 0.052(1+z^-1)^2/(1-1.348z^-1+0.608z^-2)",
        "H(z) = 0,052 (1 + z⁻¹)² / (1 − 1,348 z⁻¹ + 0,608 z⁻²)",
        r"$H(z) = \frac{0.052\left(1+z^{-1}\right)^{2}}{1-1.348z^{-1}+0.608z^{-2}}$",
        "h(Z) = 0.052*(Z+1)^2/(Z^2-1.348*Z+0.608)",
        "H(z) = 0.28153(1+z^-1)^2/(5.4131-7.2962z^-1+3.2907z^-2)",
        "H(z) = (0.104+0.104/z)(0.5+0.5/z)/(1-1.348/z+0.608/z^2)",
        "H(z) = 0.08555 + (-0.03354+0.2193z^-1)/(1-1.348z^-1+0.6079z^-2)",
        "H(z) = 0.052(z+1)^2/((z-0.674-j0.392)(z-0.674+j0.392))",
        "H(z) = 0.052(1+z^-1)^3/((1+z^-1)(1-1.348z^-1+0.608z^-2))",
        "H(z) = 0.28(1+z^-1)^2/(5.41-7.3z^-1+3.29z^-2)\n = 0.052(1+z^-1)^2/(1-1.35z^-1+0.608z^-2)",
        "b = [0.052, 0.104, 0.052]\na = [1, -1.348, 0.608]",
        "b = [0.052 0.104 0.052];\na = [1 -1.348 0.608];",
        "b = [0,052; 0,104; 0,052]\na = [1; -1,348; 0,608]",
        "num = 1.0e-02 * 5.2 10.4 5.2\nden = 1 -1.348 0.608",
        "b = array([0.05200862, 0.10401724, 0.05200862])\na = array([ 1.    , -1.3479,  0.6079])",
        f"H(z) = {signal.cheby1(2, 1.9382, 0.2)}",
        f"sos = {signal.cheby1(2, 1.9382, 0.2, output='sos')}",
        MATLAB_VECTORS.replace(">> b\n", ""),
        MATLAB_FUNCTION,
        "y[n] = 1.348y[n-1] - 0.608y[n-2] + 0.052x[n] + 0.104x[n-1] + 0.052x[n-2]",
        "y(n) - 1.348 y(n-1) + 0.608 y(n-2) = 0.052 (x(n) + 2x(n-1) + x(n-2))",
        "Ωp = 0.65 rad/s",
        r"\Omega_{s} \approx 2.753 \text{ rad/s}",
        "Wp = 0.1034 Hz",
        "order: 2",
        "N = ceil(1.208) = 2  # rounded up",
        "ε = 3/4",
        "poles = -0.265 ± j0.531",
        "poles = -0,265-0,531i; -0,265+0,531i",
        "poles = [-0.2653+0.5306j -0.2653-0.5306j]",
        "s1 = 0.593∠116.6°\ns2 = 0.593 e^(-j2.034)",
        "p = -0.2653 + 0.5306i\n  -0.2653 - 0.5306i",
    ],
)
def test_one_right_answer_in_many_hands(sheet):
    assert verdicts(CHEBYSHEV, sheet) == ["correct"]


def test_vectors_are_told_from_the_ellipse():
    sheet = "a = 0.375\nb = 0.750\nb = [0.052, 0.104, 0.052]\na = [1, -1.348, 0.608]"
    answers = marked(CHEBYSHEV, sheet)
    assert [(a["name"], a["verdict"]) for a in answers] == [
        (n, "correct") for n in ("a", "b", "H(z)")
    ]


def test_two_vectors_of_six_are_not_two_sections():
    problem = {"family": "butterworth", "method": "bilinear", "order": 5, "cutoff": "0.3pi"}
    assert verdicts(problem, {"H(z)": signal.butter(5, 0.3)}) == ["correct"]


@pytest.mark.parametrize(
    "gain", ["7.378e-4", "7.378*10^-4", "7.378×10⁻⁴", "0,0007378", "7.378x10^-4"]
)
def test_one_number_in_every_notation(gain):
    assert verdicts(SMALL_GAIN, {"H(z)": f"{gain} (1+z^-1)/(1-0.3333z^-1)"}) == ["correct"]


@pytest.mark.parametrize("pole", ["-0.5+0.866j", "-0.5 + j0.866", "-0.5+0.866i", "1∠120°"])
def test_one_complex_number_in_every_notation(pole):
    assert verdicts(THIRD_ORDER, {"poles": f"-1, {pole}, -0.5-0.866j"}) == ["correct"]


def test_an_ambiguous_fraction_is_read_back_and_pointed_out():
    (answer,) = marked({"H": "1/(2s)", "method": "bilinear"}, {"H(s)": "1/2s"})
    assert (answer["verdict"], answer["read_as"]) == ("correct", "1/(2s)")
    assert "two readings" in answer["feedback"]
    (answer,) = marked("bilinear-two-poles", {"H(z)": "(1+z^-1)^2/(6(1-1/3z^-1))"})
    assert answer["verdict"] == "correct" and "(1/3) z⁻¹" in answer["read_as"]


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        ({"H(z)": "0.052(1+z^-1)^2/(1-1.348z^-1"}, "never closed"),
        ({"H(z)": "0.052 ? z"}, "0.052 ? z\n          ^"),
        ({"H(z)": "1/(1-q z^-1)"}, "the letter q"),
        ({"H(z)": "exp(z)"}, "ratio of polynomials"),
        ({"N": ""}, "blank"),
        ({"N": "two"}, "not a known"),
        ({"N": "9^9^9^9"}, "exponents"),
        ({"epsilion": "0.75"}, "Did you mean 'epsilon'"),
        ({"num": "[1, 2, 1]"}, "give both"),
        ({"y[n]": "x[n] y[n-1]"}, "sum of samples"),
    ],
)
def test_what_cannot_be_read_is_not_called_wrong(answer, complaint):
    (found,) = marked(CHEBYSHEV, answer)
    assert found["verdict"] == "unreadable" and complaint in found["feedback"]


def test_a_sheet_from_a_file(tmp_path):
    (tmp_path / "sheet.txt").write_text("N = 2\r\nΩp = 0,65\r\n", "utf-16")
    assert verdicts(CHEBYSHEV, tmp_path / "sheet.txt") == ["correct", "correct"]


PIECES = [*"sz0129.,;+-*/^()[]±∠°j =\n", "y[n]", "x[n-1]", "z^-1", "1e300", "e-", "rad/s", "Hz"]


@settings(max_examples=50, derandomize=True, deadline=None)
@given(
    st.sampled_from(["N", "T", "poles", "H(z)", "H(s)", "y[n]", "b", "epsilon", "Omega_p", "sos"]),
    st.lists(st.sampled_from(PIECES), max_size=7).map("".join),
)
def test_any_text_gets_a_verdict_and_a_page(name, text):
    problem = CHEBYSHEV if len(text) % 4 == 0 else "bilinear-two-poles"
    report = stepsolver.check(problem, {name: text, "H(z)" if name != "H(z)" else "N": "2"})
    assert 0 <= report.score <= report.out_of and report.render("md")
