"""The compiled loops of the search for lines."""
