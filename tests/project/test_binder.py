import os
import re
import subprocess
import sys
import tomllib

import nbformat
import pytest
import yaml
from nbclient import NotebookClient
from places import ROOT

from ricker_kit.course.address import FIRST_LESSON, Repository, repository, with_links

README = "# Title\n\n<!-- binder -->\nold\n<!-- /binder -->\n\nThe rest.\n"


def set_address(folder, address):
    (folder / "pyproject.toml").write_text(f'[tool.ricker-edu]\nrepository = "{address}"\n', encoding="utf-8")


def test_the_environment_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    oldest = project["requires-python"].removeprefix(">=")  # repo2docker understands "=", but not ">="
    assert environment["dependencies"] == [f"python={oldest}", "pip", {"pip": ["-e ."]}]
    assert not [name for name in ("binder", ".binder", "Dockerfile") if (ROOT / name).exists()]  # each would outrank it


def test_the_readme_agrees_with_the_setting():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert with_links(readme, repository(ROOT)) == readme, "run `python run.py links`"
    assert (ROOT / FIRST_LESSON).is_file()


def test_the_command_writes_the_links_and_takes_them_out_again(tmp_path):
    def links(address):
        set_address(tmp_path, address)
        subprocess.run([sys.executable, "-m", "ricker_kit.course.address"], cwd=tmp_path, check=True)
        return (tmp_path / "README.md").read_text(encoding="utf-8")

    (tmp_path / "README.md").write_text(README, encoding="utf-8")
    text = links("https://github.com/Owner/name.git")
    assert "(https://mybinder.org/v2/gh/Owner/name/HEAD?urlpath=lab/tree/notebooks/00_start_here.ipynb)" in text
    assert f"(https://colab.research.google.com/github/Owner/name/blob/main/{FIRST_LESSON})" in text
    assert "(https://owner.github.io/name/)" in text and "old" not in text
    assert text.startswith("# Title\n\n<!-- binder -->\n") and text.endswith("\n<!-- /binder -->\n\nThe rest.\n")
    assert "http" not in links("")


@pytest.mark.parametrize("address", ["owner/name", "https://example.org/a/b", "https://github.com/a/b/tree/main"])
def test_a_wrong_address_is_explained(address, tmp_path):
    set_address(tmp_path, address)
    with pytest.raises(ValueError, match="OWNER/NAME"):
        repository(tmp_path)


def test_a_readme_without_markers_is_explained():
    with pytest.raises(ValueError, match="<!-- binder -->"):
        with_links("# Title\n", Repository("owner", "name"))


def test_a_notebook_on_binder_warns_once(tmp_path):
    env = os.environ | {"BINDER_LAUNCH_HOST": "https://binder.example.org/"}
    cells = [nbformat.v4.new_code_cell(code) for code in ("from ricker_edu import check", "import ricker_edu")]
    NotebookClient(nbformat.v4.new_notebook(cells=cells), timeout=120).execute(env=env, cwd=str(tmp_path))
    (warning,) = cells[0].outputs
    assert cells[1].outputs == []
    for kind in ("text/plain", "text/html"):
        assert re.search("does not keep your work.*Download", warning.data[kind])
    script = subprocess.run([sys.executable, "-c", "import ricker_edu"], env=env, capture_output=True, check=True)
    assert script.stdout + script.stderr == b""
