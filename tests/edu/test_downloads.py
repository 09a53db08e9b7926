"""Downloads, against a server on this computer. No test here may reach DART or GitHub itself."""

import contextlib
import shutil
import socket
import ssl
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from ricker_edu import Ricker, data, fitting, harvest
from ricker_edu.cli import main
from ricker_edu.data import dams, skeena_table
from ricker_kit.tables.download import MAX_BYTES

# Made-up counts, in DART's layout.
TABLE = b"""Project,Year,Chinook,Jack Chinook,Steelhead,Wild Steelhead,Sockeye,Coho,Jack Coho,Shad
John Day, 2000,100,10,200,50,30,0,0,999
John Day, 2001,110,11,210,50,31,5,1,999
John Day, 2002,0,0,220,50,NA,6,1,999
John Day, 2003,130,-1,230,50,33,-7,0,999
John Day, 2004,14,1,24,5,3,0,0,999
Notes:
(+) The Annual Summary for 2004 may be incomplete; the last possible day is 07/20/2004.
"DART Data Citation. Columbia River DART, as cited in 2004."
"""


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        with contextlib.suppress(OSError):  # the client may have given up
            time.sleep(server.wait)
            self.send_response(server.status)
            if server.length:
                self.send_header("Content-Length", str(server.length))
            self.end_headers()
            for piece in server.body.splitlines(keepends=True):
                self.wfile.write(piece)
                time.sleep(server.drip)

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def dart(monkeypatch, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        vars(server).update(body=TABLE, status=200, length=None, wait=0, drip=0, requests=[])
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/annual"
        monkeypatch.setattr(dams, "ADDRESS", address + "-default")
        monkeypatch.setenv("RICKER_EDU_DART_URL", address)
        monkeypatch.setattr(skeena_table, "ADDRESS", address + "-skeena")
        monkeypatch.delenv("RICKER_EDU_SKEENA_URL", raising=False)
        monkeypatch.setenv("RICKER_EDU_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "*")
        yield server
        server.shutdown()


@pytest.mark.parametrize(("platform", "mend"), [("darwin", "Install Certificates.command"), ("linux", "SSL_CERT_FILE")])
def test_a_certificate_that_is_not_trusted_is_not_called_being_offline(platform, mend, monkeypatch, tmp_path):
    if not shutil.which("openssl"):
        pytest.skip("needs openssl, to make a certificate")
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out certificate.pem"
    subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "certificate.pem", tmp_path / "key.pem")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.handle_request, daemon=True).start()
        monkeypatch.setenv("RICKER_EDU_DART_URL", f"https://127.0.0.1:{server.server_port}/")
        monkeypatch.setattr("ricker_kit.tables.download.sys", SimpleNamespace(**vars(sys) | {"platform": platform}))
        with pytest.raises(OSError, match=f"does not trust its certificate .self.signed.*{mend}") as error:
            data.download("John Day")
    assert "offline" not in str(error.value) and ("python.org" in str(error.value)) == (platform == "darwin")


def test_the_real_export(dart, agency_data):
    dart.body = (agency_data / "dart_bonneville_export.csv").read_bytes()
    total = data.download("Bonneville")
    assert (total.years[0], total.years[-1], total.simulated) == (1938, 2022, False)
    assert total.counts[-1] == 752638 + 120229 + 126367 + 663253 + 168086 + 13872
    assert "no adult coho in 1938-1979" in total.source and "University of Washington. (2023)" in total.source
    assert data.dam_counts("BON", "coho").years[0] == 1980
    stock = data.dam_counts("BON", "Sockeye").pairs(4)
    assert fitting.fit(Ricker, stock.spawners, stock.recruits).model.r == pytest.approx(0.4222784, abs=1e-7)
    assert dams.cache_file("Bonneville").read_bytes() == dart.body


def test_zeros_negatives_and_the_last_year():
    total = data.download("JDA")
    assert dict(zip(total.years, total.counts, strict=True)) == {2000: 340, 2001: 368, 2003: 393}
    assert [row.year for row in total.left_out] == [2002, 2004]
    assert "no adult coho in 2000, 2003" in total.source and "as cited in 2004" in total.source
    assert list(data.dam_counts("JDA", "coho").counts) == [6, 7]
    assert list(data.dam_counts("JDA", "sockeye").years) == [2000, 2001, 2003]


@pytest.mark.parametrize(
    ("typed", "name", "code"),
    [
        ("bon", "Bonneville", "BON"),
        ("dalles", "The Dalles", "TDA"),
        ("John Day Dam", "John Day", "JDA"),
        ("MCNARY", "McNary", "MCN"),
        ("ice-harbour", "Ice Harbor", "IHR"),
        ("lower_monumental", "Lower Monumental", "LMN"),
    ],
)
def test_each_dam_by_name_or_code(dart, typed, name, code):
    dart.body = TABLE.replace(b"John Day", name.encode())
    data.download(typed)
    assert dart.requests[0].startswith("/annual?") and f"proj={code}&" in dart.requests[0]
    assert data.downloaded() == (name,)


FAILURES = {
    "HTTP 503": {"status": 503},
    "not a table of annual counts.*Maintenance": {"body": b"<html>Maintenance</html>"},
    "begins ''": {"body": b""},
    "counts for 'McNary'": {"body": TABLE.replace(b"John Day", b"McNary")},
    "breaks off": {"body": TABLE.split(b"Notes")[0]},
    "broke off": {"length": len(TABLE) + 10},
    "cannot be read.*'error'": {"body": TABLE.replace(b"210", b"error")},
    "over 1 MB": {"body": TABLE + b" " * MAX_BYTES},
    "within 0.3 seconds": {"wait": 1, "timeout": 0.3},
    "within 0.2 seconds": {"drip": 0.05, "timeout": 0.2},
}


@pytest.mark.parametrize("message", FAILURES)
def test_a_failure_is_explained_and_keeps_the_cache(dart, message):
    data.download("JDA")
    vars(dart).update(FAILURES[message])
    with pytest.raises(OSError, match=f"{message}.*earlier download is unchanged"):
        data.download("JDA", timeout=FAILURES[message].get("timeout", 30))
    assert dams.cache_file("John Day").read_bytes() == TABLE


def test_offline(monkeypatch, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("RICKER_EDU_DART_URL", f"http://127.0.0.1:{closed.getsockname()[1]}/")
        assert main(["download", "JDA"]) == 1
    assert "may be offline" in capsys.readouterr().err
    assert data.downloaded() == ()


def test_a_failed_write_keeps_the_cache_and_leaves_no_litter(dart, monkeypatch):
    def full(*args):
        raise OSError(28, "No space left on device")

    data.download("JDA")
    dart.body = TABLE.replace(b"210", b"211")
    monkeypatch.setattr(Path, "replace", full)
    with pytest.raises(OSError, match="No space left.*RICKER_EDU_CACHE"):
        data.download("JDA")
    assert [file.read_bytes() for file in dams.cache_file("John Day").parent.iterdir()] == [TABLE]


def test_a_damaged_cache_is_named_and_mended_by_downloading():
    data.download("JDA")
    dams.cache_file("John Day").write_bytes(TABLE[:150])
    with pytest.raises(ValueError, match="JDA.csv is damaged.*again"):
        data.dam_counts()
    data.download("JDA")
    assert len(data.dam_counts()) == 3


def test_without_a_download_there_is_one_labelled_simulation(dart):
    series, other = data.dam_counts(), data.dam_counts("McNary", "coho")
    assert series.simulated and series.between(1970, 1980).pairs(1).simulated and "SIMULATED" in series.source
    assert (series.years[0], series.years[-1], series.counts[0]) == (1968, 1998, 480990)
    N = series.counts
    assert np.std(np.log(N[1:] / Ricker(0.4777, 477700)(N[:-1]))) == pytest.approx(0.2, abs=0.06)
    assert list(other.counts) == list(N) and "nothing about the coho count at McNary" in other.source
    assert dart.requests == []


def test_bad_requests_send_nothing(dart):
    with pytest.raises(ValueError, match=r"'Hoover' is not one of the six dams.*John Day \(JDA\)"):
        data.download("Hoover")
    with pytest.raises(ValueError, match="not one of the species: total, chinook"):
        data.dam_counts("JDA", "trout")
    with pytest.raises(ValueError, match="time-out"):
        data.download("JDA", timeout=0)
    assert dart.requests == []


def test_the_command_downloads_cites_and_lists(dart, capsys):
    assert main(["download", "John", "Day"]) == 0
    text = capsys.readouterr().out
    assert "2000-2003" in text and "Columbia River DART" in text and "incomplete" in text
    assert main(["download"]) == 0
    text = capsys.readouterr().out
    assert text.count("not downloaded") == 6 and "JDA.csv" in text and len(dart.requests) == 1


# r, b, sigma, Umsy, Smsy and MSY of the Skeena's brood table, with and without 1951.
SKEENA = [
    (1.1033805, 6.171581e-4, 0.4951915, 0.469481, 760.714, 673.192),
    (1.3232030, 9.163313e-4, 0.4199785, 0.542100, 591.598, 700.381),
]


def skeena_fits(stock):
    for keep in (stock.years > 0, stock.years != 1951):
        fit = fitting.fit(Ricker, stock.spawners[keep], stock.recruits[keep])
        best = harvest.msy(fit.model)
        yield fit.model.r, fit.model.b, fit.sigma, best.rate, best.escapement, best.catch


def test_the_real_skeena(dart, agency_data, capsys):
    dart.body = (agency_data / "skeena_brood.csv").read_bytes()
    assert main(["download", "skeena"]) == 0
    text = capsys.readouterr().out
    assert "28 broods" in text and "Carroll and Ruppert (1988)" in text and "data.skeena_broods()" in text
    stock = data.skeena_broods()
    assert not stock.simulated and "FSAdata" in stock.source and "SIMULATED" not in repr(stock)
    assert np.array(list(skeena_fits(stock))) == pytest.approx(np.array(SKEENA), rel=2e-6)
    assert dart.requests == ["/annual-skeena"] and data.downloaded() == ()
    assert main(["download"]) == 0 and "skeena-v1" in capsys.readouterr().out


def test_a_changed_skeena_is_never_used(dart, agency_data):
    real = dart.body = (agency_data / "skeena_brood.csv").read_bytes()
    data.download("Skeena")
    dart.body = real.replace(b"1951", b"1915")
    with pytest.raises(OSError, match="SHA-256.*earlier download is unchanged"):
        data.download("Skeena")
    assert skeena_table.cache_file().read_bytes() == real
    skeena_table.cache_file().write_bytes(dart.body)
    with pytest.raises(ValueError, match="SockeyeSR.csv is damaged.*Download Skeena again"):
        data.skeena_broods()


@pytest.mark.parametrize(("status", "words"), [(200, "SHA-256 begins"), (404, "HTTP 404")])
def test_a_failed_skeena_leaves_nothing(dart, monkeypatch, tmp_path, status, words):
    dart.status = status
    monkeypatch.setenv("RICKER_EDU_SKEENA_URL", f"http://127.0.0.1:{dart.server_port}/mirror")
    with pytest.raises(OSError, match=f"{words}.*uses a simulation"):
        data.download("Skeena River")
    assert dart.requests == ["/mirror"] and not list(tmp_path.iterdir()) and data.skeena_broods().simulated


def test_the_simulated_skeena_is_labelled_and_like_the_real_one(dart):
    stock = data.skeena_broods()
    assert stock.simulated and stock.source.startswith("SIMULATED") and repr(stock).startswith("SIMULATED")
    assert list(stock.years) == list(range(1940, 1968)) and dart.requests == []
    assert np.array(list(skeena_fits(stock))) == pytest.approx(np.array(SKEENA), rel=0.08)
    assert stock.spawners.sum() / stock.recruits.sum() == pytest.approx(0.45, abs=0.01)
    assert stock.years[np.argmin(fitting.fit(Ricker, stock.spawners, stock.recruits).residuals)] == 1951
