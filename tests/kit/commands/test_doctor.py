import json
from importlib import metadata

import pytest

from ricker_edu.cli import main
from ricker_kit.commands import doctor


@pytest.fixture(autouse=True)
def restore_environment(monkeypatch):
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")


@pytest.mark.slow
def test_a_sound_installation_passes(capsys):
    assert main(["doctor"]) == 0
    said = capsys.readouterr().out
    assert said.count("\nok ") == 5 and said.endswith("All is well.\n")


def test_missing_and_old_packages_are_named(monkeypatch):
    needs = ["numpy>=999", "not-installed", "scipy>=1", "optional; extra == 'book'"]
    monkeypatch.setattr(metadata, "requires", lambda name: needs)
    with pytest.raises(ValueError, match=r"^numpy is [\d.]+, and the course needs >=999; not-installed is missing$"):
        doctor.packages()


def test_a_library_that_will_not_load_is_named(tmp_path, monkeypatch):
    (tmp_path / "sympy.py").write_text("raise ImportError('sympy is damaged')", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(ValueError, match="sympy is damaged"):
        doctor.kernel()


def test_every_problem_is_reported_with_its_mend(tmp_path, monkeypatch, capsys):
    spec = tmp_path / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": [str(tmp_path / "removed-python")], "display_name": "Old"}), encoding="utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setattr(doctor, "sliders", lambda: "slow, and tried above")
    monkeypatch.setattr(doctor, "course_root", lambda: tmp_path)
    monkeypatch.setattr(doctor, "default_folder", lambda: spec / "work")
    assert main(["doctor"]) == 1
    said = capsys.readouterr().out
    assert said.count("PROBLEM") == 3
    for words in ("has no notebooks", "removed-python", "ipykernel install", "ricker-edu start DIR"):
        assert words in said


def test_missing_widget_extensions_are_noticed(monkeypatch):
    monkeypatch.setattr(doctor, "_python", lambda python, code: None)  # JupyterLab loads
    monkeypatch.setattr("jupyter_core.paths.jupyter_path", lambda name: [])
    with pytest.raises(ValueError, match="no sliders"):
        doctor.sliders()


def test_colabs_ipywidgets_is_no_use_in_jupyterlab(monkeypatch):
    monkeypatch.setattr(doctor, "_python", lambda python, code: None)
    monkeypatch.setattr(metadata, "version", lambda name: "7.7.1")
    with pytest.raises(ValueError, match="--upgrade ipywidgets"):
        doctor.sliders()


def test_an_environment_in_the_home_folder_is_set_up_afresh_from_the_courses(monkeypatch, tmp_path):
    monkeypatch.setattr("sys.prefix", str(tmp_path / ".ricker-env" / "0a1b2c3d"))
    assert f"Delete the folder {doctor.HOME / '.ricker-env'}," in doctor._reinstall()
