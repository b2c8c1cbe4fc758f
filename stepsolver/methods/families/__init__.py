"""The low-pass approximations, a file each."""

from stepsolver.methods.families.base import Family
from stepsolver.methods.families.butterworth import Butterworth
from stepsolver.methods.families.chebyshev1 import Chebyshev1
from stepsolver.methods.families.chebyshev2 import Chebyshev2
from stepsolver.methods.families.elliptic import Elliptic

FAMILIES: dict[str, type[Family]] = {
    "butterworth": Butterworth,
    "chebyshev1": Chebyshev1,
    "chebyshev2": Chebyshev2,
    "elliptic": Elliptic,
}
