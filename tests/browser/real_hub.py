"""A real JupyterHub with nbgitpuller, and a git server for it to pull from. Both listen on loopback only."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import sysconfig
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec

import psutil
from chromium import find_browser
from ports import reserved_port
from real_lab import CONFIG, PATIENCE, SETTINGS, _wait_for

PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
GIT = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}


def missing():
    """What this computer lacks for a hub, or an empty text."""
    needs = {name: find_spec(name) for name in ("jupyterhub", "nbgitpuller")}
    needs |= {name: shutil.which(name, path=PATH) for name in ("configurable-http-proxy", "git")}
    needs |= {"Chromium or Chrome": find_browser()}
    return ", ".join(name for name, found in needs.items() if not found)


def git(*words, cwd):
    who = ["-c", "user.name=Instructor", "-c", "user.email=instructor@example.org"]
    subprocess.run(["git", *who, *map(str, words)], cwd=cwd, env=os.environ | GIT, check=True, capture_output=True)


@contextmanager
def serving_git(folder):
    """The address under which the bare repositories in `folder` can be fetched."""

    class Backend(BaseHTTPRequestHandler):
        def do_GET(self):
            path, _, query = self.path.partition("?")
            env = GIT | {"PATH": PATH, "GIT_PROJECT_ROOT": str(folder), "GIT_HTTP_EXPORT_ALL": "1"}
            env |= {"REQUEST_METHOD": self.command, "PATH_INFO": path, "QUERY_STRING": query}
            env |= {"CONTENT_TYPE": self.headers.get("Content-Type", "")}
            env |= {"HTTP_CONTENT_ENCODING": self.headers.get("Content-Encoding", "")}
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            reply = subprocess.run(["git", "http-backend"], input=body, env=env, capture_output=True).stdout
            self.wfile.write(b"HTTP/1.0 " + (reply[8:] if reply.startswith(b"Status: ") else b"200 OK\r\n" + reply))

        do_POST = do_GET

    with ThreadingHTTPServer(("127.0.0.1", 0), Backend) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Hub:
    """One student's account on a hub. Everything is kept in `folder`."""

    def __init__(self, folder):
        self.folder, self.home, self.password = folder, folder / "student", secrets.token_hex(16)
        self.log, self.marker = folder / "hub.log", secrets.token_hex(16)
        self.ports = [reserved_port() for _ in range(3)]
        self.url = f"http://127.0.0.1:{self.ports[0]}"

    def _config(self):
        inner, proxy = (f"http://127.0.0.1:{port}" for port in self.ports[1:])
        env = GIT | {"PATH": PATH, "TEST_HUB": self.marker, "JUPYTERLAB_SETTINGS_DIR": str(self.folder / "settings")}
        options = ["--allow-root", "--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
        options += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
        return {
            "JupyterHub": {
                "bind_url": self.url,
                "hub_bind_url": inner,
                "authenticator_class": "dummy",
                "spawner_class": "simple",
            },
            "ConfigurableHTTPProxy": {"api_url": proxy},
            "Authenticator": {"allow_all": False, "allowed_users": ["student"]},
            "DummyAuthenticator": {"password": self.password},
            "SimpleLocalProcessSpawner": {"home_dir_template": str(self.home)},
            "Spawner": {
                "ip": "127.0.0.1",
                "port": reserved_port(),
                "args": options,
                "environment": env | CONFIG,
                "env_keep": ["PYTHONPATH", "LD_LIBRARY_PATH", "OPENBLAS_NUM_THREADS"],
                "http_timeout": PATIENCE,
            },
        }

    def __enter__(self):
        for name, values in SETTINGS.items():
            file = self.folder / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values), encoding="utf-8")
        (self.folder / "hub.json").write_text(json.dumps(self._config()), encoding="utf-8")
        env = {name: value for name, value in os.environ.items() if not name.upper().endswith("_PROXY")}
        env |= {"PATH": PATH, "TEST_HUB": self.marker}
        with self.log.open("wb") as log:
            command = [sys.executable, "-m", "jupyterhub", "-f", "hub.json"]
            self.server = psutil.Popen(command, cwd=self.folder, env=env, stdout=log, stderr=subprocess.STDOUT)
        try:
            for port in self.ports:
                _wait_for(self.server, port, self.log)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        print(self.log.read_text(encoding="utf-8", errors="replace"))  # pytest shows it after a failure
        self.server.kill()  # first, or it would start another proxy
        self.server.wait()
        while left := self.processes():  # one may start another before it is stopped
            for process in left:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            psutil.wait_procs(left, timeout=0.2)

    def processes(self):
        """All that this hub started. They are known by a mark, since each may outlive its parent."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError, SystemError):
                found += [process] * (process.environ().get("TEST_HUB") == self.marker)
        return found

    def addresses(self):
        """Those on which it listens."""
        found = set()
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                found |= {each.laddr.ip for each in process.net_connections() if each.status == psutil.CONN_LISTEN}
        return found
