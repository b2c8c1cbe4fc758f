"""Fitting a document's blocks to a page. The templates then only arrange finished strings."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from stepsolver.formula.nodes import Expr
from stepsolver.render.document import (
    Block,
    Code,
    Document,
    Equation,
    Grid,
    Listing,
    Paragraph,
    Prose,
    Section,
    Span,
    Tick,
)
from stepsolver.render.maths.boxes import EMPTY, Box, lines_of, wrapped
from stepsolver.render.maths.printer import Printer
from stepsolver.render.templates import Folder, environment


@dataclass
class Row:
    """One line of an equation: `left` and `right` meet at its first sign."""

    left: str
    right: str
    is_continued: bool = False


@dataclass
class Fitted:
    """What a template gets for one block; `kind` says which of the fields it fills."""

    kind: str
    text: str = ""
    rows: list[Row] = field(default_factory=list)
    lines: list[list[str]] = field(default_factory=list)


class Format(ABC):
    """`room` is the width of a line, in the printer's unit."""

    template: str
    printer: Printer
    room: float
    character_width: float
    gap: float

    @abstractmethod
    def escape(self, text: str) -> str: ...

    @abstractmethod
    def inline(self, maths: str) -> str: ...

    @abstractmethod
    def code(self, text: str) -> str: ...

    def tick(self, is_met: bool) -> str:
        return "✓" if is_met else "✗"

    def filters(self) -> dict[str, Any]:
        """What this format's template may call, beside the documents."""
        return {}

    def render(self, documents: Sequence[Document], folder: Folder = None) -> str:
        template = environment(folder).get_template(self.template)
        pages = [self.page(document) for document in documents]
        return template.render(documents=pages, **self.filters())

    def page(self, document: Document) -> dict[str, Any]:
        return {
            "title": self.prose(document.title),
            "statement": [self.prose((text,)) for text in document.statement],
            "sections": [self.section(section) for section in document.sections],
            "footnote": self.prose(document.footnote),
        }

    def section(self, section: Section) -> dict[str, Any]:
        return {
            "key": section.key,
            "number": section.number,
            "is_answer": section.is_answer,
            "title": self.prose(section.title),
            "blocks": [fitted for block in section.blocks for fitted in self.fit(block)],
        }

    def prose(self, prose: Prose) -> str:
        return "".join(map(self._span, prose))

    def _span(self, span: Span) -> str:
        match span:
            case str():
                return self.escape(_CONTROLS.sub(" ", span))
            case Code(text):
                return self.code(text)
            case Tick(is_met):
                return self.tick(is_met)
        # A long formula in a sentence is set as several, between which the line can break.
        parts = lines_of(self.printer.print(span), self.room * 0.7)
        return " ".join(self.inline(part.text.strip()) for part in parts)

    def fit(self, block: Block) -> list[Fitted]:
        match block:
            case Paragraph(prose):
                return [Fitted("paragraph", text=self.prose(prose))]
            case Equation():
                return [Fitted("equation", rows=self._rows(block))]
            case Listing(equations):
                return self._listing(equations)
        return self._tables(block)

    def _forms(self, equation: Equation) -> list[Box]:
        boxes = [self.printer.print(link.expr) for link in equation.links]
        if equation.unit:
            unit = self.printer.unit(equation.unit)
            boxes[-1] = wrapped(boxes[-1] + unit, EMPTY, boxes[-1], unit)
        return boxes

    def _rows(self, equation: Equation) -> list[Row]:
        subject = self.printer.print(equation.subject)
        rows: list[Row] = []
        forms = self._forms(equation)
        is_one_line = subject.width + sum(form.width + self.gap for form in forms) <= self.room
        if subject.width > self.room / 3 and not is_one_line:
            rows = [
                Row("", line.text, k > 0) for k, line in enumerate(lines_of(subject, self.room - 3))
            ]
            subject = EMPTY
        room, used = self.room - subject.width, self.room
        for link, box in zip(equation.links, forms, strict=True):
            sign = self.printer.sign(link.sign)
            if equation.is_compact and used + sign.width + box.width <= room:
                rows[-1].right += sign.text + box.text
                used += sign.width + box.width
                continue
            first, *rest = lines_of(box, room - max(sign.width, self.gap))
            rows.append(Row("" if rows else subject.text, sign.text + first.text))
            rows += [Row("", line.text, is_continued=True) for line in rest]
            used = self.room if rest else sign.width + first.width
        return rows

    def _listing(self, equations: Sequence[Equation]) -> list[Fitted]:
        fitted: list[Fitted] = []
        used = self.room
        for equation in equations:
            box = self.printer.print(equation.subject)
            for link, form in zip(equation.links, self._forms(equation), strict=True):
                box += self.printer.sign(link.sign) + form
            if box.width > self.room:
                fitted.append(Fitted("equation", rows=self._rows(equation)))
                used = self.room
            elif used + self.gap + box.width <= self.room:
                fitted[-1].lines[0].append(box.text)
                used += self.gap + box.width
            else:
                fitted.append(Fitted("listing", lines=[[box.text]]))
                used = box.width
        return fitted

    def _tables(self, grid: Grid) -> list[Fitted]:
        """A table too wide for the page is cut into several, each with the first column."""
        rows = [grid.headings, *grid.rows]
        widths = [max(map(self._width, column)) + self.gap for column in zip(*rows, strict=True)]
        part, used = 0, widths[0]
        parts: list[int] = []
        for width in widths[1:]:
            if parts and used + width > self.room:
                part, used = part + 1, widths[0]
            used += width
            parts.append(part)
        return [
            Fitted("table", lines=[[self.cell(row[k]) for k in (0, *columns)] for row in rows])
            for _, group in groupby(range(1, len(widths)), key=lambda k: parts[k - 1])
            for columns in [list(group)]
        ]

    def cell(self, prose: Prose) -> str:
        return self.prose(prose)

    def _width(self, prose: Prose) -> float:
        def width(span: Span) -> float:
            if isinstance(span, Expr):
                return self.printer.print(span).width
            text = span if isinstance(span, str) else span.text if isinstance(span, Code) else "xx"
            return len(text) * self.character_width

        return sum(map(width, prose))


_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
