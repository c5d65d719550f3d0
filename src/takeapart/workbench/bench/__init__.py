"""The bench: which step is next, what happened to it, and how long it took."""
