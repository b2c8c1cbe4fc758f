"""The errors that users see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the key, the cause and, where there is one, the cure."""

    def __init__(self, cause: str, key: str | None = None) -> None:
        super().__init__(f"{key}: {cause}" if key else cause)
        self.key = key


class CrossCheckError(ArithmeticError):
    """The worked solution and the independent float path disagree about `quantity`."""

    def __init__(self, message: str, quantity: str = "") -> None:
        super().__init__(message)
        self.quantity = quantity


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to a misspelt one, if any is near."""
    nearest = get_close_matches(word, list(known), n=1, cutoff=0.6)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
