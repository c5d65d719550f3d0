"""Products, plans and results, and the plain evaluation that defines them. No Numba, no I/O."""
