"""Making and grading a large exam: python -m tests.benchmarks.scale [SMALL LARGE]"""

import csv
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import report, run

STEPSOLVER = (sys.executable, "-m", "stepsolver")


def make_and_grade(folder, count):
    exam, grades = folder / f"exam{count}", folder / f"grades{count}"
    making = run(*STEPSOLVER, "exam", "midterm", "--papers", count, "--seed", 1, "-o", exam)
    grading = run(
        *STEPSOLVER, "grade", exam / "exam.json", exam / "print/answers.csv", "-o", grades
    )
    with (grades / "grades.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == count and all(row["total"] == row["out_of"] for row in rows)
    return making, grading


def main(small=100, large=1000):
    with tempfile.TemporaryDirectory() as folder:
        results = [make_and_grade(Path(folder), count) for count in (small, large)]
    for name, few, many in zip(("making", "grading"), *results, strict=True):
        target = ("≤", 1.2 * large / small)
        report(
            f"{name} {large} / {small}",
            many[0] / few[0],
            target,
            f"{many[0]:.0f} s, {few[0]:.1f} s",
        )
        report(f"{name} {large}, MB", many[1], ("≤", 500))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
