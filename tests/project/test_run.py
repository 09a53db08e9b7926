"""run.py, with real venv, pip and uv, on a toy project that needs nothing from the network."""

import ast
import importlib.metadata
import importlib.util
import io
import json
import os
import runpy
import shutil
import socket
import subprocess
import sys
import threading
import time
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import psutil
import pytest
from places import ROOT

from ricker_edu.cli import COMMANDS

RUN = ROOT / "run.py"
PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import pathlib, time, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    here = pathlib.Path.cwd()
    (here / "building").touch()
    while (here / "hold").exists():
        time.sleep(0.05)
    needs = "Requires-Dist: absent\\n" if (here / "needs-more").exists() else ""
    name = "toy-1-py3-none-any.whl"
    with zipfile.ZipFile(pathlib.Path(folder, name), "w") as wheel:
        wheel.writestr("toy.pth", str(here / "code"))
        wheel.writestr("toy-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: toy\\nVersion: 1\\n" + needs)
        wheel.writestr("toy-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr("toy-1.dist-info/RECORD", "")
    return name
"""
ECHO = "import json, sys\nprint(json.dumps([__file__, *sys.argv[1:]]))\nsys.exit(7 if 'fail' in sys.argv else 0)"
OLD_PYTHONS = [
    path
    for pattern in ("2.7.*", "3.[6-9].*", "3.10.*")
    for path in sorted(Path.home().glob(f".pyenv/versions/{pattern}/bin/python"))
]


@pytest.fixture
def toy(tmp_path, monkeypatch):
    folder = tmp_path / "my course"
    (folder / "code").mkdir(parents=True)
    (folder / "tests").mkdir()
    shutil.copy(RUN, folder)
    files = {"pyproject.toml": PYPROJECT, "backend.py": BACKEND, "code/numpy.py": ""}
    for name, text in (files | {"code/ricker_edu.py": ECHO, "code/pytest.py": ECHO}).items():
        (folder / name).write_text(text, encoding="utf-8")
    for name in [name for name in os.environ if name.startswith("PIP_") or name.upper().endswith("_PROXY")]:
        monkeypatch.delenv(name)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("PIP_INDEX_URL", f"http://127.0.0.1:{closed.getsockname()[1]}/")
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_RETRIES", "1")
    return folder


@pytest.fixture
def script(toy):
    spec = importlib.util.spec_from_file_location("toy_run", toy / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def run(folder, *words):
    command = [sys.executable, folder / "run.py", *words]
    return subprocess.run(command, cwd=folder.parent, capture_output=True, text=True, timeout=300)


def received(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.slow
def test_sets_up_once_follows_changes_and_survives_going_offline(toy):
    first = run(toy, "a folder", "--solutions")
    assert "Using pip" in first.stdout and "uv could not be fetched" in first.stdout
    assert "Setting up" in first.stdout and received(first)[1:] == ["start", "a folder", "--solutions"]
    again = run(toy, "doctor")
    assert len(again.stdout.splitlines()) == 1 and received(again)[1:] == ["doctor"]
    assert run(toy, "fail").returncode == 7

    tests = run(toy, "test", "-k", "a or b")
    assert "Updating" in tests.stdout and received(tests) == [str(toy / "code" / "pytest.py"), "-k", "a or b"]
    assert "Updating" not in run(toy).stdout + run(toy, "test").stdout

    (toy / "pyproject.toml").write_text(PYPROJECT + "# changed\n", encoding="utf-8")
    (toy / "needs-more").touch()
    offline = run(toy)
    assert "needs the internet" in offline.stderr and "Carrying on" in offline.stderr and received(offline)
    assert run(toy, "test").returncode == 1
    (toy / "needs-more").unlink()
    online = run(toy)
    assert "Updating" in online.stdout and not online.stderr


@pytest.mark.slow
def test_recovers_from_being_killed_and_from_being_moved(toy):
    (toy / "hold").touch()
    first = psutil.Popen([sys.executable, toy / "run.py"], stdout=subprocess.DEVNULL)
    deadline = time.monotonic() + 120
    while not (toy / "building").exists() and first.poll() is None and time.monotonic() < deadline:
        time.sleep(0.05)
    with subprocess.Popen([sys.executable, toy / "run.py"], stdout=subprocess.PIPE, text=True) as second:
        waiting = second.stdout.readline()
        for process in [first, *first.children(recursive=True)]:
            process.kill()
        first.wait()
        (toy / "hold").unlink()
        rest = second.stdout.read()
    assert "Another set-up is running" in waiting
    assert second.returncode == 0 and "starts afresh" in rest

    moved = toy.rename(toy.with_name("elsewhere"))
    shutil.copytree(moved / "code", toy / "code")  # so the old environment would still run, on the wrong code
    assert received(run(moved))[0] == str(moved / "code" / "ricker_edu.py")


@pytest.mark.slow
def test_a_folder_with_an_accent_works_where_the_locale_is_not_utf8(toy, monkeypatch):
    """As on Windows, paths are Unicode here and the locale's encoding is narrower."""
    for name, value in {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "1"}.items():
        monkeypatch.setenv(name, value)
    folder = toy.rename(toy.with_name("José's Á"))
    assert received(run(folder))[0] == str(folder / "code" / "ricker_edu.py")
    (pth,) = folder.glob(".ricker-env/venv/**/toy.pth")
    assert pth.read_bytes().isascii()
    pth.write_text(str(folder / "code"), encoding="utf-8")  # as an earlier run.py left it
    again = run(folder)
    assert len(again.stdout.splitlines()) == 1 and received(again) and pth.read_bytes().isascii()


def as_on_windows(folder):
    """run.py in this folder, with its environment where Windows would have it."""
    text = RUN.read_text(encoding="utf-8")
    (folder / "run.py").write_text(text.replace('venv_folder(os.name == "nt")', "venv_folder(True)"), encoding="utf-8")
    return runpy.run_path(str(folder / "run.py"))


@pytest.mark.slow
def test_on_windows_a_long_path_gets_its_environment_in_the_home_folder(toy, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    deep = toy.rename(toy.with_name("a long name " * 5 + "1"))
    venv, near = as_on_windows(deep)["VENV"], deep / ".ricker-env" / "venv"
    first = run(deep)
    assert received(first)[0] == str(deep / "code" / "ricker_edu.py") and f"Setting up in {venv}" in first.stdout
    assert venv.parent == tmp_path / "home" / ".ricker-env" and (venv / "pyvenv.cfg").is_file() and not near.exists()
    assert len(run(deep).stdout.splitlines()) == 1

    venv.rename(near)  # where an earlier run.py would have made it
    kept = run(deep)
    assert len(kept.stdout.splitlines()) == 1 and received(kept) and not venv.exists()

    other = deep.rename(deep.with_name("a long name " * 5 + "2"))  # now that one is of no use
    assert as_on_windows(other)["VENV"] not in (venv, other / ".ricker-env" / "venv")


def test_every_installed_file_fits_on_windows(script, monkeypatch):
    packages = [package for package in importlib.metadata.distributions() if package.files]
    longest = max(len(f"/Lib/site-packages/{file}") for package in packages for file in package.files)
    assert 100 < longest <= 259 - script.LONGEST_VENV
    monkeypatch.setattr(script, "PRIVATE", Path("C:/course/.ricker-env"))
    assert script.venv_folder(True) == script.PRIVATE / "venv"


def wheel(name, version, files):
    """The name and bytes of a wheel."""
    info, content = f"{name}-{version}.dist-info", io.BytesIO()
    files = {path.replace("INFO", info): text for path, text in files.items()}
    files[f"{info}/METADATA"] = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    files[f"{info}/WHEEL"] = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in [*files, f"{info}/RECORD"])
    with zipfile.ZipFile(content, "w") as archive:
        for path, text in files.items():
            archive.writestr(path, text)
    return f"{name}-{version}-py3-none-any.whl", content.getvalue()


class Mirror(BaseHTTPRequestHandler):
    """A package index, which also answers as a proxy for itself."""

    def do_GET(self):
        self.server.requests.append((self.headers["User-Agent"].partition("/")[0], self.path))
        last, wheels = self.path.rstrip("/").rpartition("/")[2], self.server.wheels
        links = "".join(f'<a href="/{name}">{name}</a>' for name in wheels if name.startswith(f"{last}-"))
        body = wheels.get(last) or f"<!DOCTYPE html>{links}".encode()
        self.send_response(200)
        self.send_header("Content-Type", "application/zip" if last in wheels else "text/html")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, *args):
        pass


@pytest.fixture
def mirror(toy, monkeypatch):
    """It has three versions of the package that the toy needs, and a small wheel that runs the real uv."""
    uv = pytest.importorskip("uv", reason="needs uv, which the test extra installs").find_uv_bin()
    launcher = {
        "launch.py": f"import subprocess, sys\ndef main():\n    return subprocess.call([{uv!r}, *sys.argv[1:]])",
        "INFO/entry_points.txt": "[console_scripts]\nuv = launch:main\n",
    }
    (toy / "needs-more").touch()
    monkeypatch.setenv("PIP_CACHE_DIR", str(toy.parent / "cache"))
    with ThreadingHTTPServer(("127.0.0.1", 0), Mirror) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}/"
        server.wheels = dict(wheel("absent", version, {"absent.py": ""}) for version in "123")
        server.wheels.update([wheel("uv", importlib.metadata.version("uv"), launcher)])
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def installed(toy):
    """The version of the package that the toy needs, and what installed it."""
    (info,) = toy.glob(".ricker-env/venv/**/absent-*.dist-info")
    return info.stem.partition("-")[2], (info / "INSTALLER").read_text(encoding="utf-8").strip()


@pytest.mark.slow
def test_uv_obeys_pips_files_and_variables(toy, mirror, script, monkeypatch):
    def update(**variables):
        """Set up again without that package. Returns who asked the mirror for what."""
        for info in toy.glob(".ricker-env/venv/**/absent-*.dist-info"):
            shutil.rmtree(info)
        with (toy / "pyproject.toml").open("a", encoding="utf-8") as file:
            file.write("# changed\n")
        mirror.requests.clear()
        with monkeypatch.context() as patch:
            for name, value in variables.items():
                patch.setenv(name, value)
            script.set_up([])
        return mirror.requests

    closed, config = os.environ["PIP_INDEX_URL"], toy / "pip.conf"
    (toy / "limits.txt").write_text("absent<3", encoding="utf-8")
    # pip reads the machine's own file first, so this one overrides whatever in it could lead elsewhere.
    blanks = "extra-index-url =\nfind-links =\nproxy =\n"
    general = f"[global]\n{blanks}index-url = {closed}\nquiet = 2\nconstraint = limits.txt\n"
    config.write_text(f"{general}[install]\n{blanks}index_url = {mirror.url}\n", encoding="utf-8")
    monkeypatch.setenv("XDG_CONFIG_DIRS", str(toy))
    monkeypatch.setenv("PIP_CONFIG_FILE", str(config))
    monkeypatch.setenv("PIP_INDEX_URL", "")  # to pip, that is no setting
    monkeypatch.setenv("UV_INDEX", closed)  # uv's own settings are not heeded
    assert ("uv", "/absent/") in update() and installed(toy) == ("2", "uv")

    by_proxy = update(PIP_INDEX_URL=closed, PIP_PROXY=mirror.url, NO_PROXY="127.0.0.1")
    assert ("uv", f"{closed}absent/") in by_proxy and installed(toy) == ("2", "uv")

    name, content = wheel("absent", "1", {"absent.py": ""})
    (toy / "wheels").mkdir()
    (toy / "wheels" / name).write_bytes(content)
    assert update(PIP_NO_INDEX="yes", PIP_FIND_LINKS="tests wheels") == [] and installed(toy) == ("1", "uv")

    other = f"{mirror.url}other/"
    assert ("uv", "/other/absent/") in update(PIP_EXTRA_INDEX_URL=other) and ("uv", "/absent/") in mirror.requests

    assert {who for who, _ in update(PIP_ONLY_BINARY="absent")} == {"pip"} and installed(toy) == ("2", "pip")


@pytest.mark.slow
def test_pip_starts_afresh_when_uv_fails_half_way(toy, mirror, monkeypatch):
    monkeypatch.setenv("PIP_INDEX_URL", mirror.url)
    # uv unpacks this wheel, and only then refuses it for its unknown folder. pip ignores an empty folder.
    mirror.wheels.update([wheel("absent", "3", {"absent.py": "", "absent-3.data/unknown/": ""})])
    done = run(toy)
    assert "uv did not succeed" in done.stdout and "starts afresh" in done.stdout and received(done)
    assert installed(toy) == ("3", "pip")
    assert "Failed to install" in (toy / ".ricker-env" / "install.log").read_text(encoding="utf-8")


def test_certificates_and_passwords_reach_uv_by_its_environment(script, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "company.pem")
    monkeypatch.setenv("HTTPS_PROXY", "http://127.0.0.1:1")
    flags, env = script.as_for_uv({"index-url": "http://me:secret@127.0.0.1/", "no-index": "off"})
    assert env["SSL_CERT_FILE"] == "company.pem" and env["HTTPS_PROXY"] == "http://127.0.0.1:1"
    assert "secret" in env["UV_DEFAULT_INDEX"] and "secret" not in str(flags) and "--no-index" not in flags
    _, env = script.as_for_uv({"cert": "~/ca.pem", "client-cert": "me.pem", "no-cache-dir": "false"})
    assert Path(env["SSL_CERT_FILE"]) == Path.home() / "ca.pem"
    assert (env["SSL_CLIENT_CERT"], env["UV_NO_CACHE"]) == ("me.pem", "1")


@pytest.mark.parametrize(
    ("listed", "reason"),
    [("", "could not be read"), (":env:.quiet='0'\nglobal.cert='a'\nglobal.cert='b'\n", "disagree")],
)
def test_settings_in_doubt_are_not_guessed(script, monkeypatch, listed, reason):
    monkeypatch.setattr(subprocess, "run", lambda *args, **options: subprocess.CompletedProcess([], 0, listed, ""))
    with pytest.raises(ValueError, match=reason):
        script.pip_settings()


@pytest.mark.slow
def test_the_warm_up_imports_what_the_course_installs(script):
    done = subprocess.run([sys.executable, "-c", script.WARM_UP.replace("(19)", "(0)")], capture_output=True)
    assert done.returncode == 0, done.stderr


def test_says_what_to_do_without_venv(script, monkeypatch):
    failure = subprocess.CompletedProcess([], 1, "", "Error: ensurepip is not available")
    monkeypatch.setattr(subprocess, "run", lambda *args, **options: failure)
    with pytest.raises(SystemExit, match=r"(?s)ensurepip.*apt install python3\.\d+-venv"):
        script.main([])
    assert not script.STATE.exists()


def test_says_what_an_incomplete_copy_lacks(toy):
    assert "no docs folder" in run(toy, "book").stderr
    (toy / "pyproject.toml").unlink()
    assert "extract all of it" in run(toy).stderr
    assert "run.py test" in run(toy, "--help").stdout
    assert not (toy / ".ricker-env").exists()


@pytest.mark.parametrize("python", [None, *OLD_PYTHONS], ids=lambda path: path.parts[-3] if path else "pretended")
def test_advises_on_too_old_a_python(python, toy):
    pretend = "import runpy, sys; sys.version_info = (3, 10, 0); runpy.run_path(sys.argv[1])"
    command = [python] if python else [sys.executable, "-c", pretend]
    done = subprocess.run([*command, toy / "run.py"], capture_output=True, text=True)
    assert done.returncode == 1 and done.stderr.startswith("This course needs Python 3.11 or later")


def test_uses_only_the_standard_library_and_knows_every_command(script):
    nodes = list(ast.walk(ast.parse(RUN.read_text(encoding="utf-8"))))
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert modules <= sys.stdlib_module_names
    assert set(script.COMMANDS) == set(COMMANDS)
    assert 'requires-python = ">={}.{}"'.format(*script.NEEDS) in RUN.with_name("pyproject.toml").read_text("utf-8")
