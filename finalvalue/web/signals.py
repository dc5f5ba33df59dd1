"""What other apps can listen for."""

from django.dispatch import Signal

score_changed = Signal()
"""Sent with `paper` whenever its `score` or `max_score` changes, inside the transaction that changes it."""
