"""Who sat which paper, and what their feedback is called."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator

from stepsolver.exams.grading.records import Remark, Response
from stepsolver.exams.model import Exam

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_LONGEST_NAME = 50  # characters, of up to four bytes each


class Roll:
    def __init__(self, exam: Exam) -> None:
        self._papers = exam.papers
        self._by_id = {_id_key(paper.id): k for k, paper in enumerate(exam.papers)}
        self._by_student: dict[str, list[int]] = {}
        for place, paper in enumerate(exam.papers):
            if paper.student:
                self._by_student.setdefault(_name_key(paper.student), []).append(place)

    def place_of(self, paper: str) -> int | None:
        return self._by_id.get(_id_key(paper))

    def seat(self, row: Response) -> dict[int, int]:
        """The place of the paper that each question is from. Notes what is amiss on the row."""
        numbers = range(1, len(self._papers[0].questions) + 1)
        if row.papers:
            places = {n: self.place_of(row.papers[n]) for n in numbers if n in row.papers}
            unknown = {row.papers[n] for n, place in places.items() if place is None}
            row.remarks += [Remark("unknown_paper", paper) for paper in sorted(unknown)]
            return {} if unknown else {n: places.get(n) or 0 for n in numbers}
        place = self._place(row)
        if place is None:
            row.remarks.append(Remark("unknown_paper" if row.paper else "no_paper", row.paper))
            return {}
        row.paper, row.student = self._papers[place].id, row.student or self._papers[place].student
        return dict.fromkeys(numbers, place)

    def _place(self, row: Response) -> int | None:
        issued = self._by_student.get(_name_key(row.student), [])
        if not self._papers[0].id:  # one problem, the same for all
            return 0
        if row.paper:
            place = self.place_of(row.paper)
            if issued and place is not None and place not in issued:
                row.remarks.append(Remark("other_paper", self._papers[issued[0]].id))
            return place
        if len(issued) == 1:
            return issued[0]
        if not self._papers[1:]:
            return 0
        # A sheet may be named after its paper.
        return None if row.student.isdigit() else self.place_of(row.student)

    def absent(self, rows: list[Response]) -> list[str]:
        present = {_name_key(row.student) for row in rows}
        return [
            self._papers[k[0]].student
            for name, k in self._by_student.items()
            if name not in present
        ]


def note_repeats(rows: list[Response]) -> None:
    counts = Counter(_name_key(row.student) for row in rows if row.student)
    for row in rows:
        if (count := counts[_name_key(row.student)]) > 1:
            row.remarks.append(Remark("repeated", facts={"count": count}))


def file_names(students: Iterable[str]) -> Iterator[str]:
    """Safe on any system, and different even where case does not count."""
    taken: set[str] = set()
    encoding = sys.getfilesystemencoding()
    for student in students:
        spellable = student.encode(encoding, "replace").decode(encoding)
        stem = re.sub(r"\W+", "-", spellable).strip("-")[:_LONGEST_NAME] or "student"
        name, count = stem, 1
        while name.casefold() in taken or _RESERVED_ON_WINDOWS.fullmatch(name):
            count += 1
            name = f"{stem}-{count}"
        taken.add(name.casefold())
        yield name


def _id_key(paper: str) -> str:
    """P007, p7 and 7 are one paper."""
    return re.sub(r"^p?0*(?=\d+$)", "", "".join(paper.casefold().split()))


def _name_key(student: str) -> str:
    return " ".join(student.casefold().split())
