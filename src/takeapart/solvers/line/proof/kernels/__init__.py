"""The compiled loops of the proof for any line."""
