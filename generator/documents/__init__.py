"""Solved problems -> LaTeX and PDF, through the templates."""
