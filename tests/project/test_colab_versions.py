"""The course on Colab's versions of its packages, in the environment that .ci/colab makes. Colab is not tried."""

import json
import os
import subprocess
import tomllib

import nbformat
import pytest
from jupyter_client import KernelManager
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from places import ROOT

from ricker_kit.course.masters import REFERENCE
from ricker_kit.course.units import UNITS

PYTHON = ROOT / ".ricker-env" / "colab" / "bin" / "python"
LINES = (ROOT / ".ci" / "colab.txt").read_text(encoding="utf-8").splitlines()
PINS = dict(line.split("==") for line in LINES if not line.startswith("#"))
WIDGET = "application/vnd.jupyter.widget-view+json"
# All that anywidget uses of Colab's own package. Colab shows a widget that is not built in only after this call.
STAND_IN = """
import sys, types
output = sys.modules["google.colab.output"] = types.ModuleType("google.colab.output")
output._widgets = types.SimpleNamespace(_installed_url=None)
output.enable_custom_widget_manager = lambda widgets=output._widgets: setattr(widgets, "_installed_url", "enabled")
"""
EVERY_KEY = """
from ricker_edu import check
from ricker_kit.course.registry import every_exercise
results = {each.id: check(each.id, each.key(each.published())) for each in every_exercise()}
assert len(results) > 100 and all(results.values()), {name: found for name, found in results.items() if not found}
"""


def test_our_requirements_admit_colabs_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = {canonicalize_name(need.name): need.specifier for need in map(Requirement, project["dependencies"])}
    assert [name for name in needs.keys() & PINS.keys() if PINS[name] not in needs[name]] == []
    assert {"ipykernel", "ipywidgets", "numpy"} <= needs.keys() & PINS.keys()


@pytest.fixture(scope="module")
def python():
    if not PYTHON.exists():
        pytest.skip("needs the environment with Colab's versions, which .ci/colab makes")
    return str(PYTHON)


class Kernel:
    """A front end, as far as these tests need one. It keeps each widget's state."""

    def __init__(self, client):
        self.client, self.states = client, {}

    def run(self, code):
        """What a cell displays. An error or a warning fails the test."""
        return self._outputs(self.client.execute(code))

    def use(self, panel, key, value):
        """Use a part of a tutor's panel, as panel.js does. Returns all that the panel then shows."""
        name = panel["data"][WIDGET]["model_id"]
        content = {"comm_id": name, "data": {"method": "custom", "content": {"key": key, "value": value}}}
        message = self.client.session.msg("comm_msg", content)
        self.client.shell_channel.send(message)
        self._outputs(message["header"]["msg_id"])
        shown = json.dumps(self.states[name]["shown"])
        assert "That did not work" not in shown
        return shown

    def _outputs(self, request):
        outputs, faults = [], []
        while True:
            message = self.client.get_iopub_msg(timeout=300)
            kind, content = message["msg_type"], message["content"]
            if kind in ("comm_open", "comm_msg"):
                self.states.setdefault(content["comm_id"], {}).update(content["data"].get("state", {}))
            elif kind in ("display_data", "execute_result"):
                outputs.append(content)
            elif kind == "error" or content.get("name") == "stderr":
                faults.append("\n".join(content.get("traceback", [content.get("text")])))
            elif content.get("execution_state") == "idle" and message["parent_header"].get("msg_id") == request:
                assert not faults, faults[0]
                return outputs

    def widgets(self, code):
        """The live widgets that a cell displays. Each must exist, and one of ours must ask for Colab's manager."""
        found = [output for output in self.run(code) if WIDGET in output["data"]]
        for output in found:
            if "_esm" in self.states[output["data"][WIDGET]["model_id"]]:
                assert output["metadata"][WIDGET]["colab"]["custom_widget_manager"]["url"] == "enabled", code
        return found


@pytest.fixture(scope="module")
def kernel(python, tmp_path_factory):
    """One for all the tests, since starting it and importing the course take most of the time."""
    folder, manager = tmp_path_factory.mktemp("content"), KernelManager()
    manager.kernel_spec.argv[0] = python
    env = os.environ | {"RICKER_EDU_CACHE": str(folder), "IPYTHONDIR": str(folder / "ipython")}
    manager.start_kernel(cwd=str(folder), env=env)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        kernel = Kernel(client)
        kernel.run("%colors nocolor")
        kernel.run(f"{STAND_IN}\nimport ipykernel\nassert ipykernel.__version__ == {PINS['ipykernel']!r}")
        yield kernel
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.slow
def test_installing_the_course_replaced_nothing(python):
    code = "import sys, importlib.metadata as m; print(*map(m.version, sys.argv[1:]))"
    found = subprocess.run([python, "-c", code, *PINS, "ricker-edu"], capture_output=True, text=True, check=True)
    assert dict(zip(PINS, found.stdout.split()[:-1], strict=True)) == PINS


@pytest.mark.slow
@pytest.mark.parametrize("name", [*(f"notebooks/{unit}" for unit in [*UNITS, REFERENCE]), "solutions/02_properties"])
def test_a_notebook_runs_with_live_widgets(name, kernel):
    kernel.run("%reset -f")
    for cell in nbformat.read(ROOT / f"{name}.ipynb", 4).cells:
        if cell.cell_type == "code":
            saved = [output.get("data", {}).get("text/plain", "") for output in cell.outputs]
            is_live = cell.source.startswith("ask(") or any(text.startswith("Explorer:") for text in saved)
            assert len(kernel.widgets(cell.source)) >= is_live, cell.source


@pytest.mark.slow
def test_every_check_passes_its_key(kernel):
    assert kernel.run(EVERY_KEY) == []


@pytest.mark.slow
def test_the_tutor_answers(kernel):
    kernel.run("from ricker_edu import ask, check, practice, progress")
    (panel,) = kernel.widgets('check("largest-run", 1)')
    assert "Hint 1 of" in kernel.use(panel, "offer", "hint")
    assert "Step 1 of" in kernel.use(panel, "offer", "steps")
    assert "Not yet" in kernel.use(panel, "step 1", "1")
    assert "<math" in kernel.use(panel, "offer", "solution")
    (problem,) = kernel.widgets('practice("umap-4")')
    assert "<math" in kernel.use(problem, "typing answer", "x = 1/r").rpartition('"below"')[2]
    assert "ricker-feedback" in kernel.use(problem, "answer", "x = 1/r").rpartition('"below"')[2]
    assert "text/html" in kernel.run("progress()")[0]["data"]
