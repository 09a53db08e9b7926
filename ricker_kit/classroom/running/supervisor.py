"""One kernel in its own temporary folder: starting it, holding it to its limits, and leaving nothing behind."""

import asyncio
import json
import logging
import os
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from subprocess import DEVNULL
from typing import IO

import psutil
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode

from ...course.files import HOME
from ...course.kernels import sockets_in
from .journal import Event, Orders, Step, from_line

START = 120  # seconds for a kernel to start, or to run our own code
CHECK = 15  # seconds more for a check, which has a gentler limit of its own
POLL = 0.1
MARKER = "RICKER_EDU_GRADING"  # in the environment of a kernel, and so of whatever it starts
QUIET = logging.Logger("grading", logging.CRITICAL)
SETTINGS = {
    "RICKER_EDU_STILL": "1",
    "MPLBACKEND": "Agg",
    "PYTHONUTF8": "1",
    "PYTHONHASHSEED": "0",
    "PYTHONBREAKPOINT": "0",
    "PIP_NO_INDEX": "1",
    "OMP_NUM_THREADS": "1",  # every core has a notebook already
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}


@dataclass(frozen=True)
class Limits:
    seconds: float = 30  # of processor time for one statement; one that waits gets twice as long
    megabytes: int = 2000


class Stopped(Exception):
    """The kernel died, or must be killed. The text completes "Cell 5 ..."."""


class NoKernel(OSError):
    """A kernel would not start, which is no fault of the student's."""


class _OurKernel(KernelSpecManager):
    """Whatever kernel a notebook names, it gets ours, in the grader's own Python."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [
            sys.executable,
            "-m",
            f"{__package__}.inside.shell",
            "{connection_file}",
            "../orders.json",
            "../journal",
        ]
        return KernelSpec(argv=argv, language="python")


def _environment(folder: Path) -> dict[str, str]:
    env = {name: value for name, value in os.environ.items() if name not in ("RICKER_EDU_STRICT", "PYTHONWARNINGS")}
    if HOME.name not in ("site-packages", "dist-packages"):
        env["PYTHONPATH"] = os.pathsep.join(filter(None, [str(HOME), env.get("PYTHONPATH")]))
    private = dict.fromkeys([MARKER, "IPYTHONDIR", "RICKER_EDU_CACHE", "TMPDIR", "TEMP"], str(folder))
    return env | SETTINGS | private


class Session:
    """A running kernel. `listener` is given each event in its journal."""

    def __init__(self, client: NotebookClient, process: psutil.Process, journal: IO[bytes], limits: Limits) -> None:
        self._client, self._process, self._journal, self._limits = client, process, journal, limits
        self.children: list[psutil.Process] = []
        self.step: Step | None = None  # the statement or check that began last

    def put(self, files: Mapping[str, bytes]) -> None:
        """Write files into the notebook's folder."""
        for name, content in files.items():
            path = Path(self._journal.name).with_name("work") / name
            with suppress(OSError):  # a name that this system does not allow. The notebook will then say what it lacks
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)

    async def execute(self, code: str, listener: Callable[[Event], None], ours: bool = False) -> None:
        """Run a cell, or raise Stopped."""
        cell = NotebookNode(cell_type="code", source=code, metadata=NotebookNode(), outputs=[])
        self._client.nb.cells, self.step = [cell], None
        running = asyncio.ensure_future(self._client.async_execute_cell(cell, 0, store_history=False))
        try:
            step, began = self.step, (self._usage(False)[0], time.monotonic())
            while not (await asyncio.wait([running], timeout=POLL))[0]:
                self._read(listener)
                worked, megabytes = self._usage(True)
                if self.step is not step:
                    step, began = self.step, (worked, time.monotonic())
                allowed = START if ours else self._limits.seconds + CHECK * bool(step and step.exercise)
                if megabytes > self._limits.megabytes:
                    raise Stopped(f"took more than {self._limits.megabytes} MB of memory")
                if worked - began[0] > allowed or time.monotonic() - began[1] > 2 * allowed:
                    raise Stopped(f"was still running after {allowed:g} seconds")
            if running.exception():
                raise Stopped("killed the kernel")
        finally:
            running.cancel()
            await asyncio.gather(running, return_exceptions=True)
            self._read(listener)

    def _read(self, listener: Callable[[Event], None]) -> None:
        while (line := self._journal.readline()).endswith(b"\n"):
            event = from_line(line)
            if isinstance(event, Step):
                self.step = event
            else:
                listener(event)
        self._journal.seek(-len(line), os.SEEK_CUR)

    def _usage(self, search: bool) -> tuple[float, float]:
        """Seconds of processor time and megabytes of memory, with those of the kernel's children."""
        seconds = size = 0.0
        try:
            if self._process.status() == psutil.STATUS_ZOMBIE:
                raise psutil.NoSuchProcess(self._process.pid)
            self.children = self._process.children(recursive=True) if search else self.children
        except psutil.Error:
            raise Stopped("killed the kernel") from None
        for process in (self._process, *self.children):
            with suppress(psutil.Error):
                seconds, size = seconds + sum(process.cpu_times()[:2]), size + process.memory_info().rss
        return seconds, size / 1e6


@asynccontextmanager
async def session(orders: Orders, limits: Limits) -> AsyncIterator[Session]:
    """A fresh kernel, whose Watcher has these orders."""
    with tempfile.TemporaryDirectory(prefix="ricker-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "work").mkdir()
        (folder / "orders.json").write_text(json.dumps(asdict(orders)), "utf-8")
        manager = AsyncKernelManager(
            kernel_spec_manager=_OurKernel(),
            connection_file=str(folder / "kernel.json"),
            log=QUIET,
            **sockets_in(folder),
        )
        notebook = NotebookNode(cells=[], metadata=NotebookNode())
        client = NotebookClient(
            notebook, manager, allow_errors=True, record_timing=False, store_widget_state=False, log=QUIET
        )
        client.comm_open_handlers.clear()  # nbclient can stall on Output widgets
        started: list[psutil.Process] = []
        running, older = None, set(psutil.pids())
        with (folder / "journal").open("w+b") as journal, (folder / "log").open("wb") as log:
            try:
                try:
                    await manager.start_kernel(
                        cwd=str(folder / "work"), env=_environment(folder), stdin=DEVNULL, stdout=DEVNULL, stderr=log
                    )
                    started.append(psutil.Process(manager.provisioner.pid))  # type: ignore[union-attr]
                    client.kc = manager.client()
                    client.kc.start_channels(stdin=False, hb=False, control=False)
                    client.kc.allow_stdin = False
                    await client.kc.wait_for_ready(timeout=START)
                except (RuntimeError, psutil.Error) as error:
                    said = (folder / "log").read_text("utf-8", "replace").strip().rpartition("\n")[2]
                    raise NoKernel(f"A kernel would not start: {said or error}. Try `ricker-edu doctor`.") from None
                running = Session(client, started[0], journal, limits)
                yield running
            finally:
                _kill(started + (running.children if running else []), older, name)
                if client.kc is not None:
                    client.kc.stop_channels()
                if manager.has_kernel:
                    await manager.shutdown_kernel(now=True)
                manager.context.destroy(linger=0)


def _kill(known: list[psutil.Process], older: set[int], marker: str) -> None:
    """Kill a kernel and all that it started, even what has left its family."""
    for _ in range(20):  # more may be born meanwhile
        for pid in set(psutil.pids()) - older:
            with suppress(psutil.Error, OSError, SystemError):  # the last is from `environ` on macOS
                if (process := psutil.Process(pid)).environ().get(MARKER) == marker:
                    known.append(process)
        if not known:
            return
        for process in known:
            with suppress(psutil.Error):
                process.kill()
        known = []
        time.sleep(0.01)
