"""Exams for learning management systems: Moodle XML and Canvas QTI 1.2."""

from stepsolver.exams.lms.moodle import write_moodle
from stepsolver.exams.lms.qti import write_qti

__all__ = ["write_moodle", "write_qti"]
