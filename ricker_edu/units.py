"""The course's units. A unit's lesson, exercises and solutions share its name."""

UNITS = {
    "00_start_here": "Start here",
    "01_derivation": "From eggs to an equation",
    "02_properties": "How many fish can we catch?",
    "03_data_fit": "Do the data fit?",
    "04_chaos": "From balance to chaos",
    "05_simulation": "Experiments on a computer",
    "06_dynamic_programming": "Planning the catch",
    "07_other_models": "Other models",
    "08_columbia_dams": "Counting fish at the Columbia dams",
    "09_checking_a_paper": "Checking a paper",
    "10_extreme_events": "Extreme events",
    "11_manage_a_fishery": "Manage a fishery",
}


def unit_name(unit: int | str) -> str:
    """The full name of a unit given as 2, "02" or "02_properties"."""
    text = str(unit).strip()
    for name in UNITS:
        if text == name or text.zfill(2) == name[:2] and text:
            return name
    raise ValueError(f"There is no unit {unit!r}. The units are numbered 0 to {len(UNITS) - 1}.")
