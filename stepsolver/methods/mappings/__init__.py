"""The mappings from s to z, a file each."""

from collections.abc import Callable

from stepsolver.derivation.record import Derivation
from stepsolver.methods.filter import Filter
from stepsolver.methods.mappings.backward_difference import backward_difference
from stepsolver.methods.mappings.base import Setting
from stepsolver.methods.mappings.bilinear import bilinear
from stepsolver.methods.mappings.impulse_invariance import impulse_invariance
from stepsolver.methods.mappings.matched_z import matched_z
from stepsolver.methods.mappings.step_invariance import step_invariance

MAPPINGS: dict[str, Callable[[Derivation, Filter, Setting], Filter]] = {
    "bilinear": bilinear,
    "impulse-invariance": impulse_invariance,
    "backward-difference": backward_difference,
    "matched-z": matched_z,
    "step-invariance": step_invariance,
}
