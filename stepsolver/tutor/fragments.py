"""Pieces of a page, set by the writer of HTML solutions, which escapes all text itself."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from stepsolver.render.document import Block, Document, Prose, Section
from stepsolver.render.formats.html import Html


def article(document: Document) -> Markup:
    writer = Html()
    return Markup(writer.filled([writer.page(document)], None, template="body.html.j2"))


def blocks(content: Iterable[Block]) -> Markup:
    """The inside of a section, without its heading."""
    return Markup(Html().fragment(Section("", (), tuple(content)), "blocks.html.j2"))


def prose(content: Prose) -> Markup:
    """A browser would break the line between a formula and the stop after it."""
    formula_and_stop = r"<math(?:(?!</math>).)*</math>[.,]"
    return Markup(
        re.sub(formula_and_stop, r'<span class="together">\g<0></span>', Html().prose(content))
    )
