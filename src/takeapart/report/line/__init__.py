"""What the views of a line have that those of one worker lack: its figures, its chart of loads, and its stations."""
