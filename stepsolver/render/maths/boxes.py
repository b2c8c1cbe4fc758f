"""Printed mathematics that knows its width and where it may be broken."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Box:
    """`width` is in the dialect's own unit. `split` gives smaller pieces for a line this wide."""

    text: str
    width: float
    is_tall: bool = False
    split: Callable[[float], list[Piece]] | None = None

    def __add__(self, other: Box) -> Box:
        return Box(self.text + other.text, self.width + other.width, self.is_tall or other.is_tall)


EMPTY = Box("", 0)


@dataclass(frozen=True, slots=True)
class Piece:
    """`joint` stands before the box inside a line, and `opening` when it starts a new one."""

    box: Box
    joint: Box = EMPTY
    opening: Box = EMPTY
    starts_line: bool = False


def broken(piece: Piece, room: float) -> list[Piece]:
    """The piece itself if it fits, else its parts, which start on a fresh line."""
    box = piece.box
    if box.width + piece.opening.width <= room or box.split is None:
        return [piece]
    first, *rest = box.split(room - piece.opening.width)
    return [Piece(first.box, piece.joint, piece.opening, starts_line=bool(rest)), *rest]


def row(pieces: list[Piece]) -> Box:
    """Pieces side by side; a line may break before any of them."""
    if len(pieces) == 1:
        return pieces[0].box
    parts = [pieces[0].box, *(box for piece in pieces[1:] for box in (piece.joint, piece.box))]
    return Box(
        "".join(part.text for part in parts),
        sum(part.width for part in parts),
        any(part.is_tall for part in parts),
        lambda room: [part for piece in pieces for part in broken(piece, room)],
    )


def wrapped(around: Callable[[Box], Box], before: Box, inner: Box, after: Box) -> Box:
    """`around(inner)`; or, once `inner` is broken, its pieces between `before` and `after`."""

    def split(room: float) -> list[Piece]:
        pieces = broken(Piece(inner), room - max(whole.width - inner.width, 0))
        if len(pieces) == 1:
            return [Piece(around(pieces[0].box))]
        pieces[0] = Piece(before + pieces[0].box)
        pieces[-1] = replace(pieces[-1], box=pieces[-1].box + after)
        return pieces

    whole = around(inner)
    return Box(whole.text, whole.width, whole.is_tall, split if inner.split else None)


def between(before: Box, inner: Box, after: Box = EMPTY) -> Box:
    return wrapped(lambda box: before + box + after, before, inner, after)


def lines_of(box: Box, room: float) -> list[Box]:
    """As few lines as will hold the box."""
    first, *rest = broken(Piece(box), room)
    lines = [first.box]
    for piece in rest:
        if not piece.starts_line and lines[-1].width + piece.joint.width + piece.box.width <= room:
            lines[-1] += piece.joint + piece.box
        else:
            lines.append(piece.opening + piece.box)
    return lines
