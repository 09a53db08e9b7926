"""The kernel in which a submission runs: `python -m THIS.MODULE CONNECTION ORDERS JOURNAL`.

It is IPython's, changed so that an error stops only its own statement, nothing is displayed, installed or downloaded,
and nothing waits for a person. These changes guard against accidents. They are not a sandbox.
"""

import gc
import sys

if __name__ == "__main__":  # start-up is most of the cost of grading a notebook
    gc.disable()
    sys.modules["debugpy"] = None  # type: ignore[assignment]

import ast
import io
import json
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, cast

from ipykernel.ipkernel import IPythonKernel
from ipykernel.kernelapp import IPKernelApp
from ipykernel.zmqshell import ZMQInteractiveShell
from traitlets import Type
from traitlets.config import Config

from ....judging.exercise import Exercise
from ..journal import Event, Flooded, Orders, Prompted, Raised, Reached, Step, to_line
from .answer_watcher import Watcher

FLOOD = 1_000_000  # characters from one statement. At twenty times as many, it is stopped.
PICTURE = 1000  # characters that one displayed object counts as
MAX_FILE = 200_000_000
INSTALL = re.compile(r"\b(pip[\d.]*|conda|mamba|micromamba|uv|apt|apt-get)\b.*\b((un)?install|add|update)\b", re.DOTALL)
UNRUN_LINE_MAGICS = ["pip", "conda", "mamba", "micromamba", "uv", "matplotlib", "debug", "pdb"]
UNRUN_CELL_MAGICS = ["bash", "sh", "script", "cmd", "sx", "system", "!", "debug"]


class Flood(BaseException):
    """Not an Exception, so that a student's `except Exception` cannot swallow it."""


class Drain(io.TextIOBase):
    """Counts output, and throws it away."""

    def __init__(self, record: Callable[[Event], None]) -> None:
        self.record, self.count = record, 0

    def write(self, text: str) -> int:
        before, self.count = self.count, self.count + len(text)
        if before <= FLOOD < self.count:
            self.record(Flooded())
        if before > 20 * FLOOD:
            raise Flood("too much output")
        return len(text)

    def display(self, *_: Any, **__: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self.write(" " * PICTURE)
        return {}, {}

    def close(self) -> None:
        pass


def _nothing(*_: Any, **__: Any) -> None:
    pass


class Shell(ZMQInteractiveShell):
    watcher: Watcher
    drain: Drain
    journal: IO[bytes]

    def record(self, event: Event) -> None:
        self.journal.write(to_line(event))

    def watch(self, orders: Orders) -> None:
        self.watcher = Watcher(orders, self.user_ns, self.record)

    async def run_ast_nodes(self, nodelist: list[ast.stmt], cell_name: str, *_: Any, **options: Any) -> bool:
        cell = zlib.crc32("".join(map(ast.dump, nodelist)).encode(errors="replace"))
        for i, node in enumerate(nodelist):
            if self.watcher.begin(Step(f"{cell} {i}")):
                self.drain.count = 0
                await super().run_ast_nodes([node], cell_name, "none", options.get("compiler", compile))
                self.drain.count = 0
                self.watcher.look()
        return False

    def showtraceback(self, *_: Any, **__: Any) -> None:
        error = sys.exc_info()[1]
        name = next(kind.__name__ for kind in type(error).__mro__ if not kind.__name__.startswith("_"))
        self.record(Raised(name, re.sub(r"\(\d+\.py, line", "(line", str(error)[:200])))

    showsyntaxerror = showindentationerror = showtraceback
    ask_exit = _nothing

    def getoutput(self, *_: Any, **__: Any) -> list[str]:
        return []


class Kernel(IPythonKernel):
    shell_class = Type(Shell)
    prompts = 0

    def raw_input(self, *_: Any, **__: Any) -> str:
        """As if Enter were pressed, until it is clear that a loop is waiting for something else."""
        self.prompts += 1
        if self.prompts < 1000:
            cast(Shell, self.shell).record(Prompted())
        if self.prompts % 1000 == 0:
            raise EOFError("nobody is there to type")
        return ""

    getpass = raw_input
    do_shutdown = _nothing


def _refuse(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "urllib.Request":
        raise OSError("Nothing is downloaded during grading.")
    if event in ("subprocess.Popen", "os.system") and INSTALL.search(str(arguments[:2])):
        raise OSError("Nothing is installed during grading.")


def _notice_reading(shell: Shell) -> None:
    """No public function gives out an Exercise, so a notebook that reads one has gone to the checks for it."""

    def read(exercise: Exercise, name: str) -> Any:
        if sys._getframe(1).f_globals is shell.user_ns:
            shell.record(Reached(name))
        return object.__getattribute__(exercise, name)

    Exercise.__getattribute__ = read  # type: ignore[method-assign, assignment]


def main(connection: str, orders: str, journal: str) -> None:
    config = Config()
    config.HistoryManager.enabled = False
    config.InteractiveShell.cache_size = 0
    config.IPKernelApp.capture_fd_output = False
    config.IPKernelApp.kernel_class = Kernel
    app = IPKernelApp.instance(config=config)
    app.initialize(["-f", connection])
    shell: Any = app.shell
    shell.journal = Path(journal).open("ab", buffering=0)  # noqa: SIM115 (for the kernel's whole life)
    shell.watch(Orders(**json.loads(Path(orders).read_bytes())))
    sys.stdout = sys.stderr = shell.drain = Drain(shell.record)
    shell.display_formatter.format = shell.display_pub.publish = shell.drain.display
    shell.system = shell.display_pub.clear_output = _nothing
    for kind, names in (("line", UNRUN_LINE_MAGICS), ("cell", UNRUN_CELL_MAGICS)):
        for name in names:
            shell.register_magic_function(_nothing, kind, name)
    _notice_reading(shell)
    sys.addaudithook(_refuse)
    if sys.platform != "win32":
        import resource

        allowed = resource.getrlimit(resource.RLIMIT_FSIZE)[1]
        if allowed == resource.RLIM_INFINITY or allowed > MAX_FILE:
            resource.setrlimit(resource.RLIMIT_FSIZE, (MAX_FILE, MAX_FILE))
    gc.freeze()
    gc.enable()
    app.start()


if __name__ == "__main__":
    main(*sys.argv[1:4])
