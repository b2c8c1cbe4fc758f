"""Where the bundled problems and templates live."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A checkout keeps both folders beside the package; a wheel carries them inside it.
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

PROBLEMS = _ROOT / "problems"
TEMPLATES = _ROOT / "templates"
