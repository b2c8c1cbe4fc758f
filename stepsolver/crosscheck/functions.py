"""The tasks that start from a given function, worked again."""

import numpy as np

from stepsolver.crosscheck import floats
from stepsolver.crosscheck.bands import Band, all_pass_constants, in_z
from stepsolver.crosscheck.claims import Array, Claims, Expected, Zpk
from stepsolver.crosscheck.givens import note_edges, sampling_times
from stepsolver.crosscheck.mappings import mapped, nearest
from stepsolver.crosscheck.prototypes import Family
from stepsolver.formula.nodes import J, S, letters_in, map_leaves
from stepsolver.problem.model import Convert, Factorisation, Transform


def expected_conversion(problem: Convert, claims: Claims) -> Expected:
    letters = dict(claims.letters)
    analog = floats.roots_and_gain(problem.transfer, letters)
    expected = Expected(analog=analog)
    period, _ = sampling_times(problem.sampling, expected, letters)
    expected.digital = mapped(analog, problem.sampling, period, claims, expected)
    return expected


def expected_transformation(problem: Transform, claims: Claims) -> Expected:
    expected, is_digital = Expected(), problem.variable == "z"
    interval = (1 / floats.real(problem.rate) if problem.rate else 1.0) if is_digital else None
    edge = floats.radians(problem.from_cutoff, interval)
    cutoffs = note_edges("c", problem.cutoff, interval, True, expected)

    def lowpass(points: Array) -> Array:
        return np.asarray(floats.value(problem.transfer, {problem.variable: points}))

    if is_digital:
        band = Band(problem.band, tuple(np.tan(np.array(cutoffs) / 2)))
        expected.note({"omega_LP": edge, "theta_p": edge})
        expected.note(all_pass_constants(band, edge), slack=1e-12)
        expected.digital = lambda z: lowpass(in_z(band, edge, z))
    else:
        band = Band(problem.band, cutoffs)
        ratio = (cutoffs[0] if band.kind == "lowpass" else 1) / edge
        expected.note({"Omega_LP": edge, "frequency_ratio": ratio} | band.working())
        expected.analog = lambda s: lowpass(edge * band.to_prototype(s))
    return expected


def expected_factorisation(problem: Factorisation, claims: Claims) -> Expected:
    """One function alone has the given magnitude, its roots on the left and a positive gain."""
    claimed, said = claims.analog, claims.quantities
    assert claimed is not None
    expected = Expected()

    def left(roots: Array) -> Array:
        return np.asarray(-abs(roots.real) + 1j * roots.imag)

    stable = Zpk(left(claimed.zeros), left(claimed.poles), 1)

    def response(s: Array) -> Array:
        square = floats.value(problem.magnitude_squared, {"Omega": s.imag})
        return np.asarray(np.sqrt(abs(square)) * np.exp(1j * np.angle(stable(s))))

    expected.analog, order = response, len(stable.poles)
    if "N" in said:  # the solution recognised a family
        epsilon = said.get("epsilon", 1).real
        family = Family("chebyshev1" if "epsilon" in said else "butterworth", epsilon**2, np.nan)
        unit, _ = family.lowpass(order, 1)
        cutoff = float(abs(stable.poles).max() / abs(unit.poles).max())
        lowpass, working = family.lowpass(order, cutoff)
        peak = abs(response(np.zeros(1))[0] / lowpass(np.zeros(1))[0])
        expected.note(
            working | {"N": order, "Omega_c": cutoff, "Omega_p": cutoff, "peak_gain": peak}
        )
        expected.note({"level": abs(lowpass.gain) ** 2})
        return expected
    far = np.array([1.37j * abs(np.r_[stable.poles, stable.zeros, 0]).max() + 1j])
    expected.note({"K": abs(response(far)[0] / stable(far)[0])})
    in_s = map_leaves(problem.magnitude_squared, lambda leaf: S / J if letters_in(leaf) else leaf)
    square = floats.roots_and_gain(in_s, {})
    for name, root in said.items():
        if name[:2] in ("s_", "u_"):
            roots = left(square.poles if name[0] == "s" else square.zeros)
            # Doubles spread a repeated root into a cluster, and place it no better than that.
            cluster = roots[abs(roots - nearest(roots, root)) <= 0.2 * abs(root)]
            expected.note({name: nearest(roots, root)}, slack=abs(cluster - cluster[0]).max())
    return expected
