"""Figures, laid out once as geometry and then drawn by each template."""
