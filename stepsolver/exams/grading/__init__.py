"""Grading a class: from responses to grades, feedback and a report."""
