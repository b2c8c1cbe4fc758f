"""Questions that start from a given filter: into z, or into another band."""

import re

from stepsolver.errors import InputError
from stepsolver.problem.question.draft import Draft
from stepsolver.problem.question.settings import take_bandwidth
from stepsolver.problem.question.specification import one_or_more, settle_units
from stepsolver.problem.question.values import DB, Value, Values
from stepsolver.problem.question.vocabulary import BANDS, choose

_OPEN_PERIOD = (
    r"\b(?:general|arbitrary|any|symbolic) (?:sampling )?(?:period|interval|t\b)"
    r"|in terms of (?:\w{1,3},? ){0,4}t\b|(?:period|interval) t\b"
)
_OTHER_BANDS = "|".join(words for band, words in BANDS.items() if band != "lowpass")
_INTO = r"\b(?:in)?to (?:an? |another )?(?:\w{1,9} )?"
# Only in this form is a resonance plain: books differ on that of s^2 + bs + c.
_COMPLETED_SQUARE = re.compile(r"/[(\[]\(s\+[\d.]{1,12}\)\^\(?2\)?\+([\d.]{1,12}(?:\^2)?)[)\]]$")
_WHOSE = re.compile(
    rf"(?P<new>\b(?:{_OTHER_BANDS}|new\b)|{_INTO}(?:{BANDS['lowpass']}))"
    rf"|(?P<old>\b(?:{BANDS['lowpass']}|function))|§f\d+"
)


def read_conversion(draft: Draft, values: Values) -> None:
    if draft.has(rf"{_INTO}(?:{_OTHER_BANDS})"):
        raise InputError("transform the band and convert to z in two questions, not one.")
    if draft.take(_OPEN_PERIOD) and not draft.get("sample_rate"):
        draft.keys.setdefault("T", "T")
    if draft.get("method") == "bilinear" and not draft.get("T"):
        _take_match(draft, values)


def _take_match(draft: Draft, values: Values) -> None:
    """An analog and a digital frequency that are to correspond."""
    left = [value for value in values if value.kind == "f" and not value.role]
    analog = [value for value in left if value.unit.endswith(("rad/s", "Hz"))]
    digital = [value for value in left if value.unit in ("", "rad/sample")]
    if named := re.search(
        r"analog frequency §f\d+ [a-z ]{1,30}digital frequency §f\d+", draft.text
    ):
        analog, digital = ([value] for value in values.named_in(named[0]))
    resonances = _COMPLETED_SQUARE.findall(str(draft.get("H")).replace(" ", ""))
    if not analog and len(digital) == len(resonances) == 1 and draft.has("resona"):
        match = {"analog": f"sqrt({resonances[0]}) rad/s", "digital": str(digital[0])}
        draft.assume("match", match, "resonace")
        digital[0].role = "done"
    elif len({str(value) for value in analog}) == len(digital) == 1 and draft.has(
        r"resona|lands?\b|\bmap|corresp|match|warp"
    ):
        draft.set("match", {"analog": str(analog[0]), "digital": str(digital[0])})
        for value in analog + digital:
            value.role = "done"


def read_transformation(draft: Draft, values: Values) -> None:
    """A frequency belongs to the filter that was last spoken of, the given or the wanted."""
    take_bandwidth(draft, values)
    values.take(draft, rf"{DB}(?= (?:cutoff|point|freq))")
    edges: dict[str, list[Value]] = {"old": [], "new": []}
    whose = "old"
    for found in _WHOSE.finditer(draft.text):
        whose = found.lastgroup or whose
        for edge in values.named_in(found[0]):
            edge.role = "cutoff"
            edges[whose].append(edge)
    bands = draft.take_names(BANDS)
    choose(draft, "band", [band for band in bands if band != "lowpass"] or bands)
    is_digital = "z" in str(draft.get("H"))
    settle_units(draft, values, is_digital)
    for edge in edges["old"]:
        draft.set("from_cutoff", str(edge))
    if not edges["new"] and draft.has("same (?:cutoff|passband|edge)"):
        edges["new"] = edges["old"]
    if new := sorted(edges["new"], key=lambda edge: edge.size):
        draft.set("cutoff", one_or_more([str(edge) for edge in new]))
    if not is_digital:
        draft.assume("from_cutoff", "1 rad/s", "normalised")
