"""Read by each Jupyter server that the browser tests start."""

import runpy
from pathlib import Path

runpy.run_path(str(Path(__file__).parents[2] / "ports.py"))["reserve_kernels_ports"]()
