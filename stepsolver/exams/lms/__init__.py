"""Exams for learning management systems: Moodle XML and Canvas QTI 1.2."""
