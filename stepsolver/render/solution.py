"""A derivation, arranged as a worked solution."""

import re
from collections.abc import Iterator

from stepsolver.derivation.lines import Line, Note, Step, Table, note
from stepsolver.derivation.record import Derivation
from stepsolver.errors import InputError
from stepsolver.problem.keys import KEYS, PARTS
from stepsolver.problem.model import Convert, Derive, Design, Problem, Reading, Transform
from stepsolver.render.composer import Composer
from stepsolver.render.document import Code, Document, Grid, Section
from stepsolver.render.options import Options


def solution_document(problem: Problem, d: Derivation, options: Options) -> Document:
    has_letters = any(quantity.value is None for quantity in d.quantities.values())
    composer = Composer(d.style, options, has_letters)
    prose = composer.wording.prose
    steps = steps_asked_for(problem, d)
    sections: list[Section] = []
    if problem.reading:
        sections.append(_reading_section(problem, problem.reading, composer))
    for step in [] if options.answers_only else steps:
        number = sum(s.number is not None for s in sections) + 1
        is_preamble = step.title.key == "givens.title"
        blocks = composer.blocks(step.lines)
        sections.append(
            Section(step.title.key, prose(step.title), blocks, None if is_preamble else number)
        )
    answers = composer.blocks(_answers(problem, d, not options.answers_only))
    sections.append(Section("answer", prose(note("page.answer")), answers, is_answer=True))
    footnote = note("page.footnote", digits=options.digits, task=problem.task)
    return Document(
        title=(problem.title,) if problem.title else prose(default_title(problem)),
        statement=paragraphs(problem.statement),
        sections=tuple(sections),
        footnote=() if options.answers_only else prose(footnote),
    )


def _reading_section(problem: Problem, reading: Reading, composer: Composer) -> Section:
    prose, keys = composer.wording.prose, problem.to_dict()
    beside = (" ", *prose(note("question.beside")))
    rows = tuple(
        ((Code(key),), (_as_typed(keys[key]), *(beside if key in reading.given_beside else ())))
        for key in KEYS
        if key in (*reading.from_words, *reading.given_beside)
    )
    table = Grid((prose(note("question.key")), prose(note("question.value"))), rows)
    assumed = composer.blocks(note(f"question.{name}") for name in reading.assumptions)
    return Section("question.title", prose(note("question.title")), (table, *assumed), None)


def _as_typed(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} {item}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def paragraphs(text: str) -> tuple[str, ...]:
    return tuple(" ".join(part.split()) for part in re.split(r"\n\s*\n", text) if part.strip())


def steps_asked_for(problem: Problem, d: Derivation) -> list[Step]:
    """Every step up to the last one that finds a part that is asked for."""
    steps = d.steps
    available = [part for part in PARTS if part in d.answers]
    for part in problem.find:
        if part not in available:
            has = f"It has: {', '.join(available)}." if available else "Leave the key out."
            raise InputError(f"this problem has no '{part}' to find. {has}", "find")
    if not problem.find:
        return steps
    last = max((k for k, step in enumerate(steps) if step.part in problem.find), default=0)
    return steps[: last + 1]


def _answers(problem: Problem, d: Derivation, shows_steps: bool) -> Iterator[Line]:
    parts = [part for part in PARTS if part in problem.find] or [*PARTS, *d.answers]
    if not problem.find and "digital" in d.answers:
        parts = [part for part in parts if part != "poles"]  # the analog poles were a means
    for part in dict.fromkeys(parts):
        lines = d.answers.get(part, [])
        if (
            shows_steps
            and part == "difference-equation"
            and any(isinstance(x, Table) for x in lines)
        ):
            lines = [note("page.see_table")]
        yield from lines


def default_title(problem: Problem) -> Note:
    match problem:
        case Design():
            return note(
                "page.design", family=problem.family, band=problem.band, method=problem.method
            )
        case Convert():
            return note("page.convert", method=problem.sampling.method)
        case Transform():
            return note("page.transform", band=problem.band)
        case Derive():
            return note("proofs.title", topic=problem.topic)
    return note(f"page.{problem.task}")
