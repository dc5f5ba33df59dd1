"""Self-testing, as the site and the terminal share it."""
