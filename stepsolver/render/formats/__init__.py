"""The output formats, a file each."""

import json
from typing import Any

from stepsolver.errors import InputError, suggestion
from stepsolver.render.formats.base import Format
from stepsolver.render.formats.latex import Latex, LatexFragment
from stepsolver.render.formats.markdown import Markdown
from stepsolver.render.formats.text import USUAL_WIDTH, Text

_FORMATS: dict[str, type[Format]] = {"md": Markdown, "tex": Latex, "tex-fragment": LatexFragment}


def text_format(name: str, width: int = 0) -> Format:
    if name == "text":
        return Text(width or USUAL_WIDTH)
    if name not in _FORMATS:
        known = ["text", *_FORMATS, "json"]
        hint = suggestion(str(name), known)
        raise InputError(f"'{name}' is not one of {', '.join(known)}.{hint}", "format")
    return _FORMATS[name]()


def as_json_text(data: Any) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"
