"""A solution as plain data."""

import math
from typing import Any

from stepsolver.derivation.record import Derivation
from stepsolver.render.document import Block, Equation, Listing, Paragraph, Prose, Section
from stepsolver.render.formats.latex import Latex
from stepsolver.render.formats.text import Text

FORMAT_VERSION = 1


def quantities_as_data(d: Derivation) -> dict[str, Any]:
    """A real number, {"re", "im"} for a complex one, or SymPy text where letters are left in."""
    data: dict[str, Any] = {}
    for name, quantity in d.quantities.items():
        value = quantity.value
        if value is None:
            from stepsolver.solution.exact import as_source, exact_form

            data[name] = as_source(exact_form(d, quantity))
        elif value.imag:
            data[name] = {"re": float(value.real), "im": float(value.imag)}
        elif math.isfinite(value):
            data[name] = int(value) if value == int(value) and abs(value) < 2**53 else float(value)
    return data


def section_as_data(section: Section) -> dict[str, Any]:
    text, latex = Text(width=10**9), Latex()

    def words(prose: Prose) -> str:
        return text.prose(prose).replace("\u00a0", " ")

    def equation(block: Equation) -> dict[str, Any]:
        forms = [block.subject, *(link.expr for link in block.links)]
        return {
            "kind": "equation",
            "text": [text.printer.print(form).text for form in forms],
            "latex": [latex.printer.print(form).text.strip() for form in forms],
            "signs": [link.sign for link in block.links],
            "unit": block.unit,
        }

    def lines(block: Block) -> list[dict[str, Any]]:
        match block:
            case Paragraph(prose):
                return [{"kind": "text", "text": words(prose), "latex": latex.prose(prose)}]
            case Equation():
                return [equation(block)]
            case Listing(equations):
                return list(map(equation, equations))
        rows = [[words(cell) for cell in row] for row in block.rows]
        return [{"kind": "table", "headings": list(map(words, block.headings)), "rows": rows}]

    return {
        "number": section.number,
        "title": words(section.title),
        "lines": [line for block in section.blocks for line in lines(block)],
    }
