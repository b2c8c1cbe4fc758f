"""The validated, immutable statement of a task."""
