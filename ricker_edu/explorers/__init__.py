"""Live pictures with sliders. End a cell with a call, such as `explorers.cobweb()`, to show one."""

from typing import TYPE_CHECKING, Any

from ricker_kit.lazy import load_on_use

# Each explorer, and the module that holds it. The tests and the benchmark go through this table.
_TABLE = {
    "cobweb": "chaos",
    "iterate": "chaos",
    "two_starts": "chaos",
    "bifurcation": "bifurcation",
    "first_catch": "basics",
    "assumptions": "basics",
    "surplus": "basics",
    "newton": "basics",
    "fit_by_eye": "fits",
    "move_a_point": "fits",
    "noise_and_theta": "fits",
    "models": "fits",
    "choose_catches": "planning",
    "dams": "studies",
    "claims": "studies",
    "basins": "studies",
    "shocks": "studies",
    "game": "game",
    "yield_profile": "goals",
    "biased_advice": "goals",
    "ages": "stocks",
    "mixed_stocks": "stocks",
}

__all__ = list(_TABLE)
load_on_use(__name__, _TABLE)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...
