"""What a question asks for: a derivation, or the early parts of a design."""

import re

from stepsolver.problem.question.draft import Draft, doubt

ASKS_FOR_PROOF = r"\b(?:deriv(?:e|ation)|show|prove|explain|discuss|find|obtain)\b"
_ASKS = (
    r"\b(?:find|determine|calculate|compute|obtain|estimate|evaluate|what|locate|give|how many)\b"
)
_PARTS = {
    "order": r"\border\b(?! §)|how many poles",
    "cutoff": "cutoff",
    "poles": r"(?<!many )\bpoles?\b",
}
_WHOLE = (
    r"\b(?:design|reali[sz]e|implement)\b|h_?[ac]? ?\( ?[sz] ?\)|function|equation|coefficients"
)


def read_find(draft: Draft) -> None:
    """A question that asks only for early parts stops at them."""
    if draft.has(_WHOLE) or draft.get("structures") or draft.get("word_length"):
        return
    asked = ""
    for request in re.findall(rf"{_ASKS}[^.?§]{{0,200}}§?", draft.text):
        head, *rest = re.split(
            r" (?:of|for|that|if|when|with|given|which|whose|having|filter|to) ", request
        )
        asked += " ".join([head, *re.findall(r"and (?:the |its )?(?:order|poles)", " ".join(rest))])
    if parts := [part for part, words in _PARTS.items() if re.search(words, asked)]:
        draft.set("find", parts)


def choose_topic(draft: Draft) -> None:
    family, method = draft.keys.pop("family", ""), draft.keys.pop("method", "")
    draft.keys.pop("exact_edge", None)
    topics = []
    if family in ("butterworth", "chebyshev1"):
        subjects = {"polynomials": "polynomial", "poles": "poles?", "cutoff": "cutoff"}
        names = [name for name, words in subjects.items() if draft.has(rf"\b{words}")]
        names = names or ["order"] * draft.has(r"\border\b")
        topics = [f"{family.rstrip('1')}-{name}" for name in names]
    elif draft.has("warp") or (method == "bilinear" and draft.has("analog.{1,30}digital freq")):
        topics = ["frequency-warping"]
    elif method and draft.has(r"plane|stab|mapping|\bmaps?\b|unit circle|\bpoles?\b"):
        topics = [f"{method}-mapping"]
    if len(topics) == 1:
        draft.set("topic", topics[0])
    elif "topic" not in draft.given:
        raise doubt("the question has no values, and names no one known derivation.", "topic")
