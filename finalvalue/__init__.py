"""Exercises and grading for steady-state error in control systems."""

__all__: list[str] = []
