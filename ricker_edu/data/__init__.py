"""Data to fit: two published tables, your own files, and fish counts from the Columbia River dams."""

from .dams import dam_counts, download, downloaded
from .dart import DAMS, SPECIES
from .published import beetles, skeena
from .reader import read
from .records import Counts, Stock

__all__ = ["DAMS", "SPECIES", "Counts", "Stock", "beetles", "dam_counts", "download", "downloaded", "read", "skeena"]
