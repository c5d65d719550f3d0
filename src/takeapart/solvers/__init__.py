"""One module or package for each method. Each has `run(job, options, watch) -> Outcome`; `solve` chooses."""
