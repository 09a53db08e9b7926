"""Links made from the repository's public address, which is set once, in pyproject.toml.

`python run.py links` runs this module, to write them into README.md. The book and the notebooks get theirs when built.
"""

import re
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from .units import UNITS

FIRST_LESSON = f"notebooks/{next(iter(UNITS))}.ipynb"
BLOCK = re.compile(r"(?<=<!-- binder -->).*?(?=<!-- /binder -->)", re.DOTALL)
GITHUB = re.compile(r"https://github\.com/([\w-]+)/([\w.-]+?)(?:\.git)?/?", re.ASCII)


@dataclass(frozen=True)
class Repository:
    """A repository on GitHub."""

    owner: str
    name: str

    @property
    def url(self) -> str:
        return f"https://github.com/{self.owner}/{self.name}"

    @property
    def book(self) -> str:
        """Where GitHub Pages serves what the workflow publishes."""
        return f"https://{self.owner.lower()}.github.io/{self.name}/"

    def binder(self, notebook: str = FIRST_LESSON) -> str:
        return f"https://mybinder.org/v2/gh/{self.owner}/{self.name}/HEAD?urlpath={quote('lab/tree/' + notebook)}"

    def colab(self, notebook: str = FIRST_LESSON) -> str:
        return f"https://colab.research.google.com/github/{self.owner}/{self.name}/blob/main/{quote(notebook)}"


def repository(root: Path) -> Repository | None:
    """The repository named in `root`/pyproject.toml, or None while the setting is empty."""
    file = root / "pyproject.toml"
    settings = tomllib.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}
    address = settings.get("tool", {}).get("ricker-edu", {}).get("repository", "")
    if address == "":
        return None
    match = GITHUB.fullmatch(str(address))
    if match is None:
        raise ValueError(f"`repository` in pyproject.toml should read https://github.com/OWNER/NAME, not {address!r}.")
    return Repository(*match.groups())


def with_links(readme: str, home: Repository | None) -> str:
    """The README with its Binder block filled in."""
    if not BLOCK.search(readme):
        raise ValueError("README.md needs the lines <!-- binder --> and <!-- /binder --> to mark where the links go.")
    text = "There is no Binder link until the course has [a public address](docs/install.md#publishing-your-copy)."
    if home:
        text = (
            f"[![Open the first lesson on Binder](https://mybinder.org/badge_logo.svg)]({home.binder()})\n"
            "runs the course in your browser. Binder does not keep your work, so download it as you go.\n"
            f"You can also [open it in Colab]({home.colab()}), or [read the course as a book]({home.book})."
        )
    return BLOCK.sub(lambda _: f"\n{text}\n", readme)


if __name__ == "__main__":
    try:
        page = Path("README.md")
        page.write_text(with_links(page.read_text(encoding="utf-8"), repository(Path())), "utf-8", newline="\n")
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print("The links in README.md are up to date. For those in the notebooks, run `python run.py build`.")
