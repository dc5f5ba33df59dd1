"""Trying a bank on many variants, before any student sees it."""
