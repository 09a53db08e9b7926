"""Where the course's notebooks are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def course_root() -> Path:
    """The folder that holds notebooks/, exercises/ and (except in a student's bundle) solutions/.

    A wheel carries them inside the package, as pyproject.toml says. In a checkout they lie beside it.
    """
    for folder in (PACKAGE / "course" / "content", PACKAGE.parent):
        if (folder / "notebooks").is_dir():
            return folder
    raise FileNotFoundError(f"The course's notebooks are missing from {PACKAGE.parent}. Install ricker-edu again.")
