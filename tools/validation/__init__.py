"""Slow acceptance runs. Each module in `topic.TOPICS` has a `TOPIC`, which becomes one page."""
