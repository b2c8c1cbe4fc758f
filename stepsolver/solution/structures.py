"""Structures as plain data."""

from typing import Any

from stepsolver.methods.structures import Structure


def structures_as_data(structures: tuple[Structure, ...]) -> list[dict[str, Any]]:
    """`result.structures` in the JSON, and what the float path is shown."""
    return list(map(_structure, structures))


def _structure(structure: Structure) -> dict[str, Any]:
    network = structure.network
    data = {"name": structure.name, **network.cost._asdict(), "usable": structure.is_usable}
    if structure.is_usable:
        data["equations"] = [
            {
                "signal": signal,
                "terms": [
                    {"weight": t.factor, "signal": t.signal, "delay": t.delay} for t in terms
                ],
            }
            for signal, terms in network.equations.items()
        ]
    return data
