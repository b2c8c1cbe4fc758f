"""Exams: from a blueprint to a different paper for each student, and from answers to grades."""
