"""Set up the course in a private environment beside this file, and run it.

python run.py [DIR] [--solutions] [--no-launch]   open the first lesson in JupyterLab
python run.py test [--quick] [pytest's arguments] run the tests
python run.py unit 2                              build and test one unit
python run.py book                                build the book in _build/html
python run.py links                               write the Binder and Colab links into README.md
python run.py doctor|fit|download|assign|grade|key|quiz|build ...   the same as `ricker-edu ...`
"""

# Even Python 2.7 must be able to parse this file, to say that it is too old. So: no f-strings, and types in comments.
from __future__ import print_function

import sys

NEEDS = (3, 11)
if sys.version_info[:2] < NEEDS:
    sys.exit(
        "This course needs Python %d.%d or later, and this is Python %d.%d.\n" % (NEEDS + tuple(sys.version_info[:2]))
        + "If you have a newer one, try `python3 run.py`, or `py -3 run.py` on Windows.\n"
        + "If not, install one from https://www.python.org/downloads/ and run this again in a new terminal."
    )

import ast
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PRIVATE = ROOT / ".ricker-env"  # not .venv, which may be the user's own: we delete what is in here
STATE, LOG = PRIVATE / "state.json", PRIVATE / "install.log"
# Windows allows a path 259 characters. JupyterLab's longest takes 156 after the environment's own, and may grow.
LONGEST_VENV = 259 - 156 - 15


def venv_folder(windows):
    # type: (bool) -> Path
    """In the course's folder, unless that leaves Windows too little room. One that already works there stays."""
    near = PRIVATE / "venv"
    if not windows or len(str(near)) <= LONGEST_VENV:
        return near
    # Not in AppData, which the Microsoft Store's Python redirects to a long path.
    away = Path.home() / PRIVATE.name / hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:8]
    try:
        works = near.is_dir() and json.loads(STATE.read_text(encoding="utf-8"))["root"] == str(ROOT)
    except (OSError, ValueError, KeyError, TypeError):
        works = False
    return near if works and not away.exists() else away


VENV = venv_folder(os.name == "nt")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMMANDS = ("start", "doctor", "fit", "download", "assign", "grade", "key", "quiz", "build", "unit")
# For each task: the folder that it works on, the extras that it needs, and Python's arguments.
TASKS = {
    "test": ("tests", ["book", "test"], ["-m", "pytest"]),
    "book": ("docs", ["book"], ["-m", "sphinx", "-E", "-W", "--keep-going", "-c", "docs", "-d", "_build/doctrees",
                                ".", "_build/html"]),
    "links": ("docs", [], ["-m", "ricker_kit.course.address"]),
}  # fmt: skip
# Until pip or uv says one of these, it has changed nothing.
INSTALLING = re.compile(r"^(Installing collected|Prepared |Uninstalled )|[Ff]ailed to (install|uninstall|remove)", re.M)
OFFLINE = ("Retrying (", "connection error", "ConnectionError", "timed out", "SSLError", "(from versions: none)")

UV = "uv>=0.13,<0.14"  # installs several times faster than pip. Before raising this, check the names below
# uv reads none of pip's settings. These are the environment variables that tell it the same.
FOR_UV = {
    "index-url": ["UV_DEFAULT_INDEX"],
    "extra-index-url": ["UV_INDEX"],
    "find-links": ["UV_FIND_LINKS"],
    "constraint": ["UV_CONSTRAINT", "UV_BUILD_CONSTRAINT"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"],
    "timeout": ["UV_HTTP_TIMEOUT"],
    "retries": ["UV_HTTP_RETRIES"],
    "cache-dir": ["UV_CACHE_DIR"],
    "no-cache-dir": ["UV_NO_CACHE"],
    "no-index": [],  # a flag
}
# These do not change what is installed, or from where. Any other setting leaves the work to pip.
HARMLESS = (
    "break-system-packages", "config-file", "disable-pip-version-check", "no-color", "no-input", "progress-bar",
    "no-warn-script-location", "quiet", "require-virtualenv", "root-user-action", "verbose",
)  # fmt: skip
# Compiled in the background while JupyterLab opens. Otherwise a first import could use up the time that a check allows.
WARM_UP = "import os; os.name == 'nt' or os.nice(19); import ipywidgets, matplotlib.figure, scipy.stats, sympy"


def environment():
    # type: () -> dict[str, str]
    """As if the private environment were activated, and with no other Python's packages in sight."""
    # uv leaves each module to be compiled on first use, so Python must be free to keep the result.
    foreign = ("PYTHONHOME", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "PIP_USER", "PIP_TARGET", "PIP_PREFIX")
    kept = {name: value for name, value in os.environ.items() if name not in foreign}
    return dict(kept, VIRTUAL_ENV=str(VENV), PATH=str(PYTHON.parent) + os.pathsep + kept.get("PATH", os.defpath))


def take_lock(descriptor):
    # type: (int) -> bool
    """Whether we now hold the lock. The system frees it when its holder ends, however that happens."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:  # some network drives have no locks
        pass
    return True


def spell_paths_in_ascii():
    # type: () -> None
    """A .pth file tells Python where the course is. It is written in UTF-8, but Python 3.11 reads it in the locale's
    encoding, and so loses a folder whose name has an accent. A line of code can give the same path in plain ASCII.
    """
    for file in list(VENV.glob("Lib/site-packages/*.pth" if os.name == "nt" else "lib/*/site-packages/*.pth")):
        lines = file.read_bytes().decode("utf-8", "replace").splitlines()
        mended = [
            "import sys; sys.path.append(%a)" % line if not line.isascii() and os.path.isdir(line) else line  # noqa: PTH112
            for line in lines
        ]
        if mended != lines:
            file.unlink()  # it may be a hard link into uv's cache
            file.write_text("\n".join(mended) + "\n", encoding="utf-8")


def last_setup():
    # type: () -> dict | None
    """What the last set-up installed, if it finished, was made for this folder, and still runs."""
    try:
        state = json.loads(STATE.read_text(encoding="utf-8"))
        if state["root"] != str(ROOT):
            return None
        subprocess.run([PYTHON, "-I", "-c", "import pip, numpy"], env=environment(), capture_output=True, check=True)
    except (OSError, ValueError, KeyError, TypeError, subprocess.CalledProcessError):
        return None
    return state


def create():
    # type: () -> None
    if VENV.exists():
        print("The last set-up was interrupted, moved or damaged, so it starts afresh. Your work is not touched.")
        shutil.rmtree(VENV)
    made = subprocess.run([sys.executable, "-I", "-m", "venv", VENV], capture_output=True, text=True, errors="replace")
    if made.returncode:
        sys.exit(
            (made.stdout + made.stderr).strip()
            + "\n\nPython could not make a private environment. Usually its venv or pip part is missing.\n"
            + "On Debian or Ubuntu, run `sudo apt install python%d.%d-venv`.\n" % sys.version_info[:2]
            + "Elsewhere, install Python from https://www.python.org/downloads/. Then run this again."
        )


def pip_settings():
    # type: () -> dict[str, str]
    """What `pip install` would take from its files and PIP_ variables. A ValueError if that is not certain."""
    env = dict(environment(), PIP_QUIET="0", PYTHONIOENCODING="utf-8")  # a quiet pip lists nothing
    command = [str(PYTHON), "-m", "pip", "config", "list"]
    listed = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, encoding="utf-8", errors="replace").stdout
    settings = {}
    for section in ("global", "install", ":env:"):  # each overrides the one before
        found = set(re.findall(r"^%s\.([^=]+)=(['\"].*['\"])$" % section, listed, re.M))
        if len(dict(found)) < len(found):  # some versions of pip list both, in no useful order
            raise ValueError("pip's configuration files disagree")
        for name, quoted in found:
            if quoted != "''":  # pip passes over an empty value
                settings[name.replace("default-timeout", "timeout")] = ast.literal_eval(quoted)
    if "quiet" not in settings:
        raise ValueError("pip's settings could not be read")
    return settings


def as_for_uv(settings):
    # type: (dict[str, str]) -> tuple[list[str], dict[str, str]]
    """The flags and environment with which uv obeys pip's settings. A ValueError if it cannot.

    Addresses go in the environment, since they may hold passwords and other users can read a command line.
    """
    unknown = sorted(set(settings) - set(FOR_UV) - set(HARMLESS))
    if unknown:
        raise ValueError("uv cannot follow your pip setting `%s`" % unknown[0])
    env = {name: value for name, value in environment().items() if name == "UV_CACHE_DIR" or name[:3] != "UV_"}
    bundle = env.get("REQUESTS_CA_BUNDLE") or env.get("CURL_CA_BUNDLE")  # pip reads these too
    if bundle:
        env["SSL_CERT_FILE"] = bundle
    if "proxy" in settings:  # pip makes no exceptions to its own proxy
        env = {name: value for name, value in env.items() if not name.upper().endswith("_PROXY")}
    for name in set(settings) & set(FOR_UV):
        value = settings[name]
        if name in ("extra-index-url", "find-links", "constraint", "trusted-host"):
            value = ("," if name == "find-links" else " ").join(map(os.path.expanduser, value.split()))
        elif name == "cache-dir":
            value = str(Path(value, "uv"))
        elif name == "no-cache-dir":
            value = "1"  # to pip, even "false" means no cache
        env.update(dict.fromkeys(FOR_UV[name], os.path.expanduser(value)))  # noqa: PTH111 (it may be a URL)
    # Like pip, trust the system's certificates, and take the best version from any of the indexes.
    flags = ["--no-config", "--system-certs", "--index-strategy", "unsafe-best-match"]
    no_index = settings.get("no-index", "no").lower() not in ("n", "no", "f", "false", "off", "0")
    return flags + ["--no-index"] * no_index, env


def call(command, env, lock):
    # type: (list[str], dict[str, str], int) -> tuple[bool, str]
    """Run an installer, with a dot for each download. Returns whether it succeeded, and all that it said."""
    said = ""
    with subprocess.Popen(
        command,
        cwd=ROOT,
        env=dict(env, PYTHONIOENCODING="utf-8"),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        pass_fds=() if os.name == "nt" else (lock,),  # if we are killed and it is not, the next run waits for it
    ) as installer:
        for line in installer.stdout or ():
            said += line
            if line.startswith(("Collecting", "Downloading")):
                print(".", end="", flush=True)
            elif line.startswith("Installing collected") and UV not in command:
                print("\nDownloaded. Installing, which may take a few minutes more.", flush=True)
    with LOG.open("a", encoding="utf-8") as log:
        log.write("$ %s\n%s\n" % (" ".join(command), said))
    spell_paths_in_ascii()
    return installer.returncode == 0, said


def install(extras, lock):
    # type: (list[str], int) -> tuple[bool, str]
    """Install with uv, or failing that with pip. Returns whether that succeeded, and what they said."""
    LOG.write_text("", encoding="utf-8")
    pip = [str(PYTHON), "-u", "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
    uv = [str(PYTHON.with_name("uv" + PYTHON.suffix)), "pip", "install", "--color", "never", "--python", str(PYTHON)]
    if extras:  # the tests and the book start many Pythons at once. A student is better served by starting sooner
        uv.append("--compile-bytecode")
    project = ["-e", ".[%s]" % ",".join(extras) if extras else "."]
    said = ""
    try:
        flags, env = as_for_uv(pip_settings())
        if not call(pip + ["--retries", "1", "--only-binary", "uv", UV], environment(), lock)[0]:
            raise ValueError("uv could not be fetched")
        succeeded, said = call(uv + flags + project, env, lock)
        if not succeeded:
            raise ValueError("uv did not succeed")
        print()
        if not extras:
            silent = subprocess.DEVNULL
            subprocess.Popen([PYTHON, "-I", "-c", WARM_UP], stdin=silent, stdout=silent, stderr=silent)
        return True, said
    except (ValueError, OSError) as reason:
        print("\nUsing pip, which takes a few minutes: %s." % reason, flush=True)
    if INSTALLING.search(said):  # pip would take a package that is half there for a whole one
        create()
    succeeded, more = call(pip + project, environment(), lock)
    return succeeded, said + more


def explain(said):
    # type: (str) -> str
    """Why pip failed, and what to do."""
    if any(sign in said for sign in OFFLINE):
        advice = (
            "The packages could not be downloaded. Setting up needs the internet; the course itself does not.\n"
            "Check your connection (behind a proxy, set HTTPS_PROXY), then run this again."
        )
    else:
        advice = "The packages could not be installed. Mend what pip reports above, then run this again."
    last = "\n".join(said.splitlines()[-8:]).encode("ascii", "replace").decode("ascii")
    return "\n%s\n\n%s\nAll that was said is in %s" % (last, advice, LOG)


def set_up(extras):
    # type: (list[str]) -> None
    """Make the private environment match pyproject.toml. STATE exists only while the environment is whole."""
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    PRIVATE.mkdir(exist_ok=True)
    (PRIVATE / ".gitignore").write_text("*\n", encoding="utf-8")
    with (PRIVATE / "lock").open("ab") as lock:
        if not take_lock(lock.fileno()):
            print("Another set-up is running in this folder. Waiting for it to end.", flush=True)
            while not take_lock(lock.fileno()):
                time.sleep(0.5)
        spell_paths_in_ascii()
        last = last_setup()
        had = last["extras"] if last else []
        wanted = {"root": str(ROOT), "project": project, "extras": sorted(set(had + extras))}
        if last == wanted:
            return
        STATE.unlink(missing_ok=True)
        place = PRIVATE.name if VENV.parent == PRIVATE else VENV
        if last:
            print("Updating the packages in %s." % place, flush=True)
        else:
            print("Setting up in %s. This is done once, and may take a minute or two." % place, flush=True)
            create()
        succeeded, said = install(sorted(set(had + extras)), lock.fileno())
        if succeeded:
            STATE.write_text(json.dumps(wanted), encoding="utf-8")
            return
        if last and not INSTALLING.search(said):
            STATE.write_text(json.dumps(last), encoding="utf-8")
            if not extras:  # a student who is offline can still work
                print(explain(said) + "\nCarrying on with the packages installed before.", file=sys.stderr)
                return
        sys.exit(explain(said))


def main(words):
    # type: (list[str]) -> int
    first = words[0] if words else ""
    if first in ("-h", "--help"):
        print(__doc__)
        return 0
    if not (ROOT / "pyproject.toml").is_file():
        sys.exit("run.py needs the rest of the course beside it. If that came as a zip file, extract all of it first.")
    if first in TASKS:
        folder, extras, arguments = TASKS[first]
        if not (ROOT / folder).is_dir():
            sys.exit("This copy of the course has no %s folder, which `run.py %s` needs." % (folder, first))
        arguments = arguments + words[1:]
        os.chdir(ROOT)
    else:
        extras, arguments = [], ["-P", "-m", "ricker_edu"] + (words if first in COMMANDS else ["start"] + words)
    try:
        set_up(extras)
    except KeyboardInterrupt:
        print("\nSet-up was interrupted. Run this again to finish it.", file=sys.stderr)
        return 130
    except OSError as error:
        sys.exit("Could not set up: %s\nThe course needs a folder that you can write to, with 1 GB free." % error)
    sys.stdout.flush()
    command = [str(PYTHON)] + arguments
    if os.name != "nt":
        os.execve(PYTHON, command, environment())
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the command to answer
    return subprocess.call(command, env=environment())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
