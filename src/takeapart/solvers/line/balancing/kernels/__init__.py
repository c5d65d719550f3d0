"""The compiled loops of line balancing."""
