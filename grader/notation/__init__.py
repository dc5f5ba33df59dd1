"""The ways in which people write a number, each rewritten for the one grammar."""
