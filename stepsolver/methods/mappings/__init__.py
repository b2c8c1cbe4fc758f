"""The mappings from s to z, a file each."""

from collections.abc import Callable

from stepsolver.derivation.record import Derivation
from stepsolver.methods.filter import Filter
from stepsolver.methods.mappings import (
    backward_difference,
    bilinear,
    impulse_invariance,
    matched_z,
    step_invariance,
)
from stepsolver.methods.mappings.base import Setting

MAPPINGS: dict[str, Callable[[Derivation, Filter, Setting], Filter]] = {
    "bilinear": bilinear.bilinear,
    "impulse-invariance": impulse_invariance.impulse_invariance,
    "backward-difference": backward_difference.backward_difference,
    "matched-z": matched_z.matched_z,
    "step-invariance": step_invariance.step_invariance,
}
