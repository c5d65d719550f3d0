"""The benchmarks of lines. `python -m benchmarks.lines --help` lists them."""
