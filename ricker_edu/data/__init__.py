"""Data to fit: two published tables, your own files, and fish counts from the Columbia River dams."""

from .published import beetles, skeena
from .records import Counts, Stock

__all__ = ["Counts", "Stock", "beetles", "skeena"]
