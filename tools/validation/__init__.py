"""Slow acceptance runs. Each module named after a topic has `checks() -> list[Check]`."""
