"""How fair the marking is: python -m tests.benchmarks.marking [SHEETS] [FIRST_SEED]"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import stepsolver
from tests.support.students import sheet


def outcome(seed):
    """Odd seeds carry a planted mistake."""
    drawn = sheet(seed, plant=seed % 2 == 1)
    answers = stepsolver.check(drawn.problem, drawn.answers).to_dict()["answers"]
    is_accepted = all(answer["verdict"] == "correct" for answer in answers)
    return (
        drawn.mistake,
        is_accepted,
        [answer["mistake"] for answer in answers if answer["mistake"]],
    )


def main(count=2400, first=0):
    seeds, tally = range(first, first + count), Counter()
    with ProcessPoolExecutor() as pool:
        for seed, (planted, is_accepted, named) in zip(
            seeds, pool.map(outcome, seeds, chunksize=10), strict=True
        ):
            kind = "planted" if planted else "honest"
            tally.update({kind: 1, f"{kind} accepted": is_accepted, "named": planted in named})
            if (planted not in named) if planted else not is_accepted:
                print(f"seed {seed}: planted {planted}, accepted {is_accepted}, named {named}")
    for part, whole in (
        ("honest accepted", "honest"),
        ("planted accepted", "planted"),
        ("named", "planted"),
    ):
        print(f"{part}: {tally[part]} of {tally[whole]} ({tally[part] / tally[whole]:.2%})")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
