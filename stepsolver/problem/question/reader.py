"""From the text of a question to the keys of a problem."""

import re
from collections.abc import Mapping
from typing import Any

from stepsolver.errors import InputError
from stepsolver.problem.question import settings, specification, symbols, vocabulary
from stepsolver.problem.question.conversions import read_conversion, read_transformation
from stepsolver.problem.question.draft import Draft, doubt
from stepsolver.problem.question.formulas import take_function
from stepsolver.problem.question.prose import read_prose
from stepsolver.problem.question.requests import ASKS_FOR_PROOF, choose_topic, read_find
from stepsolver.problem.question.tidying import tidy
from stepsolver.problem.question.values import ANY, Values, lift_values, retag
from stepsolver.problem.question.vocabulary import BANDS, METHODS, choose

MAX_QUESTION = 2000
_SPELLINGS = (
    (r"\b(pass|stop)[ -]?bands?", r"\1band"),
    (r"\b(?:rejection|attenuation) band\b", "stopband"),
    (r"\bcut[ -]?offs?|\b(?:corner|break) frequenc(?:y|ies)", "cutoff"),
    (r"half[ -]power(?: (?:points?|frequenc(?:y|ies)))?(?: cutoff)?", "1/sqrt(2) §half cutoff"),
    (r"\bsamples are taken (?:per|each|every|a) second", "sps sampling"),
    (r"between 1 ?- ?δ_?[p1] and 1\b(?!\.\d| ?\+)", " "),
    (r"\banalogue|\bcontinuous[ -]time", "analog"),
    (r"\b(?:unity?|0 db) (?:dc|passband|peak) gain|\b(?:i\.e|e\.g|approx)\.", " "),
    (r"\b(freq|max|min|sec|rad)\.(?= [a-z\d=])", r"\1"),
    (r"(?:\bf_?s|f_?t) ?/ ?2\b", "∞"),
)
_PROTOTYPE_ORDER = (
    r"prototype(?:'s| filter| of| has| with| is){0,2} (?:order|n =)"
    r"|order of (?:[a-z-]{1,9} ){1,3}prototype"
    r"|order §n\d+ (?:[;(] ?)?(?:(?!from|with|using|filter)[a-z-]{1,9} ){0,3}prototype"
)
_TRANSITION = (
    rf"transition (?:band ?)?width{settings.IS}§f\d+|transition band{settings.IS}§f\d+ wide"
)
_BUILDING = r"reali[sz]|structure|implement|diagram|flow graph|bits?\b"
_NUMBER_WORDS = (
    r"\b(?:twice|thrice|double|triple|quarter|twenty|thirty|forty|fifty|sixty|hundred|thousand"
    r"|times|tenth|(?:half|third) (?:of )?(?:the|that|its) (?!sampl|[sz].plane)"
    r"|gain (?:[a-z]{1,8} ){1,4}?(?:two|three|four|five|six|seven|eight|nine|ten|half)(?![ -]db))\b"
)
_KEYS_OF_KIND = {
    "f": ("passband", "stopband", "cutoff", "sample_rate"),
    "d": ("passband_ripple", "stopband_attenuation"),
    "g": ("passband_gain", "stopband_gain"),
    "t": ("T",),
    "n": ("passband_ripple", "passband_gain", "stopband_attenuation", "order", "cutoff", "T"),
}


def reads_like_question(text: str) -> bool:
    """Whether a name that is no file is a sentence, and not a mistyped path or id."""
    is_path = re.search(r"\.(?:toml|txt|dat|csv)$", text, re.IGNORECASE)
    return len(text.split()) >= 3 and not is_path


def read_keys(text: str, given: Mapping[str, Any]) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The keys that the text states, and the names of what was assumed. `given` settles doubts."""
    if not text.strip() or len(text) > MAX_QUESTION:
        raise InputError(f"a question has from 1 to {MAX_QUESTION} characters.")
    if re.search(r"(?<![A-Za-z])mHz", text):
        raise InputError("mHz may be millihertz or a slip for MHz. Write Hz or MHz.")
    draft = Draft(tidy(text.replace("§", " ")), given)
    take_function(draft)
    draft.text = draft.text.lower()
    for pattern, spelling in _SPELLINGS:
        draft.take(pattern, spelling)
    vocabulary.refuse_unsupported(draft)
    draft.take(r"with an even order from each transition band")
    if not given and not draft.has(r"\d"):  # a derivation may speak of both edges
        draft.take(r"\bexactly\b")
    vocabulary.take_options(draft)
    vocabulary.take_family(draft)
    choose(draft, "method", draft.take_names(METHODS))
    settings.spell_out_counts(draft)
    symbols.tidy_magnitudes(draft)
    values = lift_values(draft)
    for found in draft.take(rf"({ANY}) §half", r"\1"):
        values.named_in(found[1])[0].kind = "g"
    retag(draft, values)
    task = _task(draft, values)
    of_prototype = draft.has(_PROTOTYPE_ORDER)
    settings.take_settings(draft, values)
    if task == "design":
        _read_design(draft, values)
        specification.check_order(draft, of_prototype)
    else:
        settings.settle_fs(draft, values, is_design=False)
        _read_other(draft, values, task)
    _refuse_leftovers(draft, values, task)
    _state_defaults(draft, task)
    return {"task": task} | draft.keys, tuple(dict.fromkeys(draft.assumptions))


def _task(draft: Draft, values: Values) -> str:
    if "task" in draft.given:
        return str(draft.given["task"])
    if draft.get("magnitude_squared"):
        return "factor"
    if transfer := str(draft.get("H") or ""):
        if draft.get("method"):
            return "convert"
        if "z" not in transfer and draft.has(r"h ?\( ?z ?\)|digital|discret"):
            raise doubt("the question names no way from H(s) to H(z).", "method")
        if "band" in draft.given or (
            any(draft.has(rf"\b(?:{words})") for words in BANDS.values())
            and any(value.kind == "f" for value in values)
        ):
            return "transform"
        if "z" in transfer and not (draft.has(_BUILDING) or draft.get("structures")):
            raise doubt("it is not clear what is to be done with H(z).", "task", "structures")
        return "realise" if "z" in transfer else "convert"
    is_proof = all(value.kind == "n" for value in values) and len(values) < 2
    if "topic" in draft.given or (
        is_proof
        and draft.has(ASKS_FOR_PROOF)
        and not draft.given.keys() & {"passband", "cutoff"}
        and (not values or draft.has("polynomial"))
    ):
        return "derive"
    return "design"


def _read_design(draft: Draft, values: Values) -> None:
    has_prototype = draft.has("prototype")
    says_analog = draft.has(r"\banalog|h_?[ac]? ?\( ?s ?\)")
    says_digital = draft.has(r"\bdigital|discrete|h ?\( ?z ?\)|difference equation|\biir\b")
    bands = draft.take_names(BANDS)
    if bands[1:] and "lowpass" in bands and (has_prototype or draft.has("transform")):
        bands.remove("lowpass")
    choose(draft, "band", bands)
    if says_digital:
        draft.assume("method", "bilinear", "bilinear")
    settings.settle_fs(draft, values, is_design=True)
    settings.take_bandwidth(draft, values)
    if _is_normalised(draft, values):
        draft.assume("cutoff", "1 rad/s", "normalised")
    read_find(draft)
    transitions = values.take(draft, _TRANSITION)
    symbols.read_named_values(draft, values)
    symbols.read_inequalities(draft, values)
    read_prose(draft, values)
    _take_flagged(draft, values)
    specification.settle_method(draft, values, says_analog, says_digital)
    specification.settle_units(draft, values, draft.get("method") != "analog")
    for width in transitions:
        specification.add_transition(draft, values, width)
    specification.set_specification(draft, values)


def _is_normalised(draft: Draft, values: Values) -> bool:
    """Said so, or an order alone is to be sampled once a second, as the books do."""
    is_bare = (
        draft.get("order")
        and draft.get("method") == "impulse-invariance"
        and draft.get("T") in ("1", "1 s")
        and not draft.given.keys() & {"passband", "stopband"}
    )
    has_no_frequency = all(value.role or value.kind == "d" for value in values)
    return has_no_frequency and bool(is_bare or draft.has(r"normali[sz]ed"))


def _take_flagged(draft: Draft, values: Values) -> None:
    """A number that no word explains takes the role of the flag that repeats it."""
    roles = {"passband": "pass", "stopband": "stop", "cutoff": "cutoff"}
    for value in values:
        for key, role in roles.items():
            if not value.role and value.kind == "f" and value.is_in(draft.given.get(key)):
                value.role = role


def _read_other(draft: Draft, values: Values, task: str) -> None:
    if task == "derive":
        choose_topic(draft)
        return
    draft.keys.pop("family", None)  # of a given function, it is only a description
    if task == "convert":
        read_conversion(draft, values)
    if task == "transform":
        read_transformation(draft, values)


def _refuse_leftovers(draft: Draft, values: Values, task: str) -> None:
    for value in values:
        is_placed = value.role and (value.kind in "fdg" or value.role == "done")
        if not is_placed and not any(map(value.is_in, draft.given.values())):
            keys = _KEYS_OF_KIND[value.kind] if task == "design" else ("T", "sample_rate", "match")
            cause = f"{value} has found no role in the question. Leave it out, or give it a key."
            raise doubt(cause, *keys)
    draft.take(ANY)
    for found in draft.take(rf"{_NUMBER_WORDS}|\^ ?\(?-?\d|[a-z]\d{{2,9}}|[a-z]\d\.\d|\d{{2,9}}"):
        raise InputError(f"'{found[0]}' has found no role in the question. Give plain values.")


def _state_defaults(draft: Draft, task: str) -> None:
    """Defaults that change the answer are told, though they need no key."""
    method = draft.get("method")
    if task in ("design", "convert") and method not in (None, "analog"):
        if not any(draft.get(key) for key in ("T", "sample_rate", "match")):
            draft.assumptions.append("period")
        if method == "impulse-invariance" and draft.get("scale_by_T") is None:
            draft.assumptions.append("scaled")
    if draft.keys.get("route") == "sections" and "route" not in draft.given:
        draft.assumptions.append("sections")
    if draft.get("stopband") and not any(draft.get(key) for key in ("exact_edge", "cutoff")):
        is_inverse = draft.get("family") == "chebyshev2"
        if draft.get("route") != "sections":
            draft.assumptions.append("exact_stopband" if is_inverse else "exact_passband")
