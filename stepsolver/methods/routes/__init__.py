"""The three ways from a design's brief to its filter. Each returns (analog, digital)."""

from collections.abc import Callable

from stepsolver.derivation.record import Derivation
from stepsolver.methods.brief import Brief
from stepsolver.methods.filter import Filter
from stepsolver.methods.routes.analog import analog_route
from stepsolver.methods.routes.digital import digital_route
from stepsolver.methods.routes.sections import sections_route

ROUTES: dict[str, Callable[[Derivation, Brief], tuple[Filter | None, Filter | None]]] = {
    "analog": analog_route,
    "digital": digital_route,
    "sections": sections_route,
}
