"""`solve`, and what it returns."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from stepsolver.crosscheck.comparison import cross_check
from stepsolver.derivation.closed_form import closed_form
from stepsolver.derivation.quantity import Quantity
from stepsolver.derivation.record import Swap
from stepsolver.errors import CrossCheckError
from stepsolver.formula.nodes import Expr, walk
from stepsolver.methods.tasks import work
from stepsolver.problem.fields import Fields
from stepsolver.problem.loading import Source, load
from stepsolver.problem.model import Design, Problem
from stepsolver.render.document import Document
from stepsolver.render.formats import text_format
from stepsolver.render.solution import USUAL_DIGITS, Options, solution_document, steps_asked_for
from stepsolver.render.templates import Folder, blaming
from stepsolver.solution import as_json
from stepsolver.solution.arrays import AnalogFilter, DigitalFilter, analog_arrays, digital_arrays
from stepsolver.solution.claims import claims_of


def solve(problem: Source, **changes: Any) -> Solution:
    """Work a problem and cross-check the result. `changes` replace keys of the problem.

    Raises InputError for a bad problem, and CrossCheckError rather than return a doubtful result.
    """
    return Solution(load(problem, **changes))


class Solution:
    """A worked and cross-checked problem. Make one with `solve`."""

    def __init__(self, problem: Problem, _swaps: Mapping[str, Swap] | None = None) -> None:
        self.problem = problem
        self._working, self._outcome = work(problem, swaps=_swaps)
        steps_asked_for(problem, self._working)
        self._report = cross_check(problem, claims_of(problem, self._working, self._outcome))
        if finding := self._report.disagreement:
            raise CrossCheckError(
                f"the cross-check disagrees about {finding.quantity}: the working gives "
                f"{_short(finding.claimed)}, and the float path {_short(finding.expected)}.",
                finding.quantity,
            )

    @property
    def order(self) -> int | None:
        """The order of the low-pass prototype; a band-pass filter has twice that degree."""
        return self._outcome.order

    @property
    def meets_spec(self) -> bool | None:
        """None when the problem has no band edges."""
        return self._outcome.meets_spec

    @property
    def is_stable(self) -> bool | None:
        """None when there is no filter, or letters leave it open."""
        return self._outcome.is_stable

    @cached_property
    def analog(self) -> AnalogFilter | None:
        analog = self._outcome.analog
        return analog_arrays(analog) if analog and not analog.has_letters else None

    @cached_property
    def digital(self) -> DigitalFilter | None:
        digital = self._outcome.digital
        return digital_arrays(digital) if digital and not digital.has_letters else None

    @property
    def quantities(self) -> Mapping[str, Any]:
        """Every named quantity as an exact SymPy expression."""
        from stepsolver.solution.exact import ExactQuantities

        return ExactQuantities(self._working)

    @property
    def exact(self) -> Any:
        """The final H as a SymPy expression in z, or in s for an analog result."""
        from stepsolver.solution.exact import exact_form

        formula = self._final_formula()
        return formula and exact_form(self._working, formula)

    def render(
        self,
        format: str = "md",
        *,
        style: str | None = None,
        digits: int = USUAL_DIGITS,
        answers_only: bool = False,
        templates: Folder = None,
    ) -> str:
        """The solution as `text`, `md`, `tex`, `tex-fragment` or `json`."""
        return render([self._in_style(style)], format, Options(digits, answers_only, templates))

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._as_data(Options())

    def _repr_markdown_(self) -> str:
        return self.render("md")

    def __repr__(self) -> str:
        return f"<Solution of a {self.problem.task} problem; see .render()>"

    def _in_style(self, style: str | None) -> Solution:
        if style is None or Fields({"style": style}).choice("style") == self.problem.style:
            return self
        return solve(self.problem, style=style)

    def _document(self, options: Options) -> Document:
        return solution_document(self.problem, self._working, options)

    def _final_formula(self) -> Expr | None:
        final = self._outcome.final
        return (final.parallel or final.factored) if final else None

    def _has_useful_exact_form(self) -> bool:
        formula = self._final_formula()
        if formula is None or not isinstance(self.problem, Design):
            return formula is not None
        return all(closed_form(n.value) for n in walk(formula) if isinstance(n, Quantity))

    def _as_data(self, options: Options) -> dict[str, Any]:
        result: dict[str, Any] = {
            "order": self.order,
            "meets_spec": self.meets_spec,
            "stable": self.is_stable,
        }
        if self._has_useful_exact_form():
            from stepsolver.solution.exact import as_source

            result["exact"] = as_source(self.exact)
        if analog := self.analog:
            result["analog"] = {"num": analog.num.tolist(), "den": analog.den.tolist()}
        if digital := self.digital:
            result["digital"] = {key: getattr(digital, key).tolist() for key in ("b", "a", "sos")}
        return {
            "format": as_json.FORMAT_VERSION,
            "problem": self.problem.to_dict(),
            "steps": [as_json.section_as_data(s) for s in self._document(options).sections],
            "quantities": as_json.quantities_as_data(self._working),
            "result": {key: value for key, value in result.items() if value is not None},
            "crosscheck": {
                "ok": self._report.disagreement is None,
                "max_error": self._report.max_error,
                "checked": len(self._report.findings),
            },
        }


def render(solutions: Sequence[Solution], format: str, options: Options, width: int = 0) -> str:
    """Several solutions as one document. In JSON they are a list."""
    with blaming(options.templates):
        if format == "json":
            data = [solution._as_data(options) for solution in solutions]
            return json.dumps(data if data[1:] else data[0], indent=2, ensure_ascii=False) + "\n"
        writer = text_format(format, width)
        return writer.render([s._document(options) for s in solutions], options.templates)


def _short(value: complex) -> str:
    return f"{value:.9g}" if value.imag else f"{value.real:.9g}"
