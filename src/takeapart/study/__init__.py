"""Many runs at once: generated products, indicators, experiments and batches."""
