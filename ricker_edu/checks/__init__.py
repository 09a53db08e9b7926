"""Checks on exercises. Only the names here are public; docs/authoring.md explains the rest."""

from .notebook import check, given, hint, progress, sign_in

__all__ = ["check", "given", "hint", "progress", "sign_in"]
