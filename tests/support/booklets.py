"""The bundled problems, shared out among the styles.

With FULL=1 in the environment every style takes every problem, with its figures: about 20 minutes.
"""

import os
from functools import cache

import stepsolver
from tests.support.draws import STYLES
from tests.support.examples import BUNDLED

IS_FULL = bool(os.environ.get("FULL"))


@cache
def booklet_in(style):
    names = BUNDLED if IS_FULL else BUNDLED[STYLES.index(style) :: len(STYLES)]
    return stepsolver.booklet(stepsolver.solve(name, style=style) for name in names)
