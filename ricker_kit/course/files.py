"""Where the course's notebooks and checks are."""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

HOME = Path(__file__).resolve().parents[2]  # holds both packages: a checkout, a bundle or site-packages
PACKAGES = (HOME / "ricker_edu", HOME / "ricker_kit")
CHECKS = "exercises/source"
IS_BUNDLE = not (HOME / "ricker_kit/classroom/__init__.py").is_file()  # a class's copy, with no instructor's code


def course_root() -> Path:
    """The folder that holds notebooks/, exercises/ and (except in a student's bundle) solutions/.

    A wheel carries them in ricker_course/, as pyproject.toml says. In a checkout they lie beside the packages.
    """
    for folder in (HOME / "ricker_course", HOME):
        if (folder / "notebooks").is_dir():
            return folder
    raise FileNotFoundError(f"The course's notebooks are missing from {HOME}. Install ricker-edu again.")


def checks_package() -> ModuleType:
    """The course's own Python, which lists the units and declares their exercises."""
    if "ricker_checks" not in sys.modules:
        spec = spec_from_file_location("ricker_checks", course_root() / CHECKS / "__init__.py")
        assert spec is not None and spec.loader is not None
        package = module_from_spec(spec)
        spec.loader.exec_module(package)
        sys.modules[spec.name] = package
    return sys.modules["ricker_checks"]


def source_files() -> list[Path]:
    """Every Python file on which a verdict can depend."""
    return [path for folder in (*PACKAGES, course_root() / CHECKS) for path in sorted(folder.rglob("*.py"))]
