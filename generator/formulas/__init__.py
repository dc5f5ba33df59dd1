"""Expression trees on their way to the solver, and on their way to a page."""
