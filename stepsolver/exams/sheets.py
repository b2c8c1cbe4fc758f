"""The two sheets that serve a whole exam: all the answers, and the formulas."""

from stepsolver.derivation.lines import note
from stepsolver.exams.model import Exam, Question
from stepsolver.exams.pages import typeset
from stepsolver.formula.nodes import Relation
from stepsolver.problem.keys import BANDS, FAMILIES, MAPPINGS
from stepsolver.render.composer import Composer
from stepsolver.render.document import Document, Equation, Grid, Link, Paragraph, Prose, Section
from stepsolver.render.options import Options

# The longest cell, in characters, that still leaves a table inside the page.
_LONGEST_CELL = 75
_TOPICS = (*FAMILIES, *BANDS[1:], *MAPPINGS)


def answer_sheet(exam: Exam, options: Options) -> Document:
    prose = Composer("attenuation", options).wording.prose
    sections = []
    for place, first in enumerate(exam.papers[0].questions):
        questions = [(paper.id, paper.questions[place]) for paper in exam.papers]
        names = list(dict.fromkeys(name for _, question in questions for name in question.parts))
        title = prose(note("exam.question", number=place + 1))
        if not names:
            sections.append(Section("answers", title, (Paragraph(prose(note("exam.by_hand"))),)))
            continue
        longest = max(len(text) for _, question in questions for text in question.answers.values())
        if longest <= _LONGEST_CELL or first.options:
            headings = (prose(note("exam.paper")), *((name,) for name in names))
            rows = tuple(((id_,), *(_cell(q, name) for name in names)) for id_, q in questions)
            sections.append(Section("answers", title, (Grid(headings, rows),)))
        else:
            lines = (Paragraph((f"{id_}: ", *_line(q))) for id_, q in questions)
            sections.append(Section("answers", title, tuple(lines)))
    return Document(
        (*prose(note("exam.answers")), f" {exam.heading.title}".rstrip()), (), tuple(sections)
    )


def _cell(question: Question, name: str) -> Prose:
    if question.options:
        return (question.right_letter,)
    return typeset(name, question.answers[name]) if name in question.answers else ()


def _line(question: Question) -> Prose:
    spans = (
        span for name in question.parts for span in ("; ", f"{name}: ", *_cell(question, name))
    )
    return tuple(spans)[1:]


def formula_sheet(exam: Exam, options: Options) -> Document:
    """The formulas of the families, bands and methods that this exam uses."""
    problems = [question.problem for paper in exam.papers for question in paper.questions]
    used = {str(p.get(key)) for p in problems for key in ("family", "band", "method")}
    used |= {"butterworth"} if any(p["task"] == "factor" for p in problems) else set()
    composer = Composer(problems[0].get("style", "attenuation"), options)
    prose = composer.wording.prose
    topics = [topic for topic in _TOPICS if topic in used]
    sections = []
    for topic in ("levels", *topics):
        statements = prose(note(f"formulas.{topic.replace('-', '_')}"))
        formulas = [span for span in statements if isinstance(span, Relation)]
        equations = tuple(
            Equation(f.operands[0], tuple(map(Link, f.signs, f.operands[1:]))) for f in formulas
        )
        sections.append(Section(topic, prose(note("formulas.title", topic=topic)), equations))
    return Document(prose(note("formulas.sheet")), (), tuple(sections))
