"""A real JupyterLab on a loopback port, driven through Chromium. The browser tests and the benchmark share it."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import psutil
from chromium import running_browser
from ports import reserved_port

PATIENCE = 180  # seconds; only a failure waits this long
CONFIG = {"JUPYTER_CONFIG_PATH": str(Path(__file__).parent / "jupyter")}
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # keep every cell in the page
    "docmanager-extension/plugin": {"autosave": False},
}


@contextmanager
def running_lab(folder, density=1, via=int):
    """Start a server and a browser that keep all their files in `folder`. `via(port)` may give a proxy's port."""
    work = folder / "work"
    work.mkdir()
    for name, values in SETTINGS.items():
        file = folder / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values), encoding="utf-8")
    port, token = reserved_port(), secrets.token_hex(16)
    env = {name: value for name, value in os.environ.items() if name not in ("RICKER_EDU_STILL", "RICKER_EDU_STRICT")}
    env |= CONFIG | {"JUPYTERLAB_SETTINGS_DIR": str(folder / "settings")}
    for name in (
        "JUPYTERLAB_WORKSPACES_DIR",
        "JUPYTER_CONFIG_DIR",
        "JUPYTER_DATA_DIR",
        "JUPYTER_RUNTIME_DIR",
        "IPYTHONDIR",
    ):
        env[name] = str(folder / name.lower())
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--expose-app-in-browser"),
        *("--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0", f"--IdentityProvider.token={token}"),
        *("--LabApp.extension_manager=readonly", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"),
    ]
    log = folder / "server.log"
    with log.open("wb") as output:
        server = psutil.Popen(command, cwd=work, env=env, stdout=output, stderr=subprocess.STDOUT)
    try:
        with running_browser() as browser:
            _wait_for(server, port, log)
            yield Lab(browser, f"http://127.0.0.1:{via(port)}/lab?token={token}", work, density)
    finally:
        with suppress(psutil.NoSuchProcess):
            for process in [*server.children(recursive=True), server]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        server.wait()


def _wait_for(server, port, log):
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text(encoding='utf-8', errors='replace')}")


class Lab:
    """One browser tab, with one notebook open at a time."""

    def __init__(self, browser, url, work, density=1):
        self.work, self._opened = work, 0
        self.page = browser.new_page(viewport={"width": 1100, "height": 1000}, device_scale_factor=density)
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.goto(url)
        self.page.add_style_tag(content="*, ::before, ::after { animation: none !important }")  # each frame is costly
        self.page.wait_for_function("window.jupyterapp")
        self.page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")

    def open(self, notebook, run=True):
        """Open a copy of a notebook, or a new one made from a list of code cells, in a fresh kernel."""
        if isinstance(notebook, list):
            kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
            cells = [nbformat.v4.new_code_cell(source) for source in notebook]
            notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        self._opened += 1
        name = f"notebook-{self._opened}.ipynb"
        nbformat.write(notebook, self.work / name)
        self.reopen(name)
        if run:
            self.run_all()

    def reopen(self, name):
        """Open a saved notebook in a fresh kernel."""
        self.close()
        self._evaluate("window.panel = await jupyterapp.commands.execute('docmanager:open', { path: arg })", name)
        self.page.wait_for_function("panel.sessionContext.session?.kernel?.connectionStatus === 'connected'")
        self._evaluate("await panel.sessionContext.session.kernel.info")

    def show(self, sources):
        """Run these code cells in place of the open notebook's. Its kernel forgets all but its loaded modules."""
        if not self.page.evaluate("Boolean(window.panel)"):
            return self.open(sources)
        self._evaluate(
            """const cells = panel.content.model.sharedModel;
            cells.insertCells(0, arg.map((source) => ({ cell_type: 'code', source })));
            cells.deleteCellRange(arg.length, cells.cells.length);
            await panel.sessionContext.session.kernel.requestExecute({ code: '%reset -f', silent: true }).done;""",
            sources,
        )
        self.run_all()

    def run_all(self):
        """Run every cell, and wait until every explorer is live."""
        self._evaluate(
            "jupyterapp.shell.activateById(panel.id); await jupyterapp.commands.execute('notebook:run-all-cells')"
        )
        self.page.wait_for_function(
            """() => {
                const outputs = [...panel.content.model.cells].flatMap((cell) => cell.outputs?.toJSON() ?? []);
                const wanted = outputs.filter(({ data }) => String(data?.['text/plain']).startsWith('Explorer:'));
                return document.querySelectorAll('.ricker-explorer[data-busy=false]').length >= wanted.length;
            }"""
        )

    def close(self):
        self._evaluate(
            """if (!window.panel) return;
            await panel.sessionContext.shutdown();
            panel.dispose();
            window.panel = null;"""
        )

    def theme(self, name):
        self._evaluate("await jupyterapp.commands.execute('apputils:change-theme', { theme: arg })", name)
        self.page.wait_for_selector(f"body[data-jp-theme-name='{name}']", state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def errors(self):
        """The tracebacks and warnings in the open notebook."""
        kinds = "[data-mime-type='application/vnd.jupyter.stderr'], [data-mime-type='application/vnd.jupyter.error']"
        return self.page.locator(f".jp-OutputArea :is({kinds})").all_inner_texts()

    def _evaluate(self, body, arg=None):
        """Run JavaScript that may await, with a time limit, which Playwright's own evaluate lacks."""
        limit = f"new Promise((_, fail) => setTimeout(fail, {PATIENCE * 1000}, new Error('JupyterLab took too long')))"
        self.page.evaluate(f"(arg) => Promise.race([(async () => {{ {body} }})(), {limit}])", arg)
