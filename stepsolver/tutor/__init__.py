"""The tutor: practice step by step, and the page that serves it beside solving and checking."""
