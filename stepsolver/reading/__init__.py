"""What people type, turned into values. Nothing here is ever handed to `eval`."""
