"""Marking a student's answers: read them, hold them against the working, say what went wrong."""
