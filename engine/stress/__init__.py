"""Tries a run's plans against samples of its fuzzy numbers."""
