"""Optional dependencies."""

from importlib import import_module
from types import ModuleType

from stepsolver.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs the '{extra}' extra. In the stepsolver folder, run:\n"
            f'    pip install ".[{extra}]"\n'
            f'or, once stepsolver is installed: pip install "stepsolver[{extra}]"'
        ) from None
