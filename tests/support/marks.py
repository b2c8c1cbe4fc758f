import stepsolver


def marked(problem, answers, **options):
    return stepsolver.check(problem, answers, **options).to_dict()["answers"]


def verdicts(problem, answers, **options):
    return [answer["verdict"] for answer in marked(problem, answers, **options)]


def vectors(b, a, digits=4):
    return {"b": [float(f"{c:.{digits}g}") for c in b], "a": [float(f"{c:.{digits}g}") for c in a]}
