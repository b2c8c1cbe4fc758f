import subprocess

import pytest

import stepsolver
from tests.support import draws
from tests.support.booklets import IS_FULL, booklet_in
from tests.support.examples import CHEBYSHEV
from tests.support.tex import needs_pdflatex, overfull_lines

pytestmark = needs_pdflatex


@pytest.mark.parametrize("style", draws.STYLES)
def test_every_bundled_problem_compiles_with_no_overfull_line(tmp_path, style):
    booklet_in(style).save(tmp_path / "all.tex", figures=IS_FULL)
    assert overfull_lines(tmp_path / "all.tex") == []


@pytest.mark.parametrize("seed", range(7))
def test_unseen_problems_fit_too(tmp_path, seed):
    method = ("bilinear", "analog", *draws.MAPPINGS)[seed]
    band = "bandpass" if method == "impulse-invariance" else None
    problem = draws.design_of_order_at_most(12, seed, band=band, method=method)[0]
    source = tmp_path / "one.tex"
    source.write_text(stepsolver.solve(problem).render("tex", digits=(5, 12)[seed % 2]), "utf-8")
    assert overfull_lines(source) == []


def test_a_fragment_fits_a_plain_article(tmp_path):
    fragment = stepsolver.solve("butterworth-impulse-02-032").render("tex-fragment")
    (tmp_path / "part.tex").write_text(fragment, "utf-8")
    source = tmp_path / "main.tex"
    source.write_text(
        r"\documentclass{article}\usepackage{amsmath,amssymb,booktabs,graphicx}"
        r"\begin{document}\input{part}\end{document}"
    )
    assert overfull_lines(source) == []


def test_peoples_text_stays_text(tmp_path):
    title = r"100% $x_1$ #2 \input{secret} <b> & {a}^~"
    statement = "é ≤ 0.2π z⁻¹ 滤波器 🙂 " + "w" * 300
    source = tmp_path / "odd.tex"
    solution = stepsolver.solve(CHEBYSHEV, title=title, statement=statement)
    source.write_text(solution.render("tex"), "utf-8")
    assert overfull_lines(source) == []
    printed = subprocess.check_output(["pdftotext", source.with_suffix(".pdf"), "-"], text=True)
    assert title.replace(" ", "") in printed.replace(" ", "")


def test_a_small_fraction_inside_another_takes_a_slash():
    problem = {"family": "butterworth", "method": "bilinear", "order": 1, "cutoff": "2.6 kHz"}
    source = stepsolver.solve(problem, sample_rate="11 kHz").render("tex").replace(" ", "")
    assert "{2}{1/11000}" in source and r"{26\pi/55}{2}" in source
