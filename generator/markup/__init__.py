"""Prose (a Markdown subset with LaTeX mathematics) as LaTeX, Typst or plain text."""
