"""Get a small table from the web."""

import sys
import time

MAX_BYTES = 1_000_000  # a century of rows with a dozen columns takes under 10,000


def fetch(url: str, site: str, timeout: float) -> bytes:
    """The content at `url`. An OSError says why `site` did not give it, and a ValueError that it is too large."""
    from http.client import HTTPException, IncompleteRead
    from ssl import SSLCertVerificationError
    from urllib.error import HTTPError
    from urllib.request import Request, urlopen

    deadline = time.monotonic() + timeout  # urlopen limits each wait, but a server can drip for ever
    content = b""
    try:
        with urlopen(Request(url, headers={"User-Agent": "ricker-edu"}), timeout=timeout) as response:
            while chunk := response.read1(65536):
                content += chunk
                if len(content) > MAX_BYTES:
                    raise ValueError(f"it is over {MAX_BYTES / 1e6:g} MB, far more than a table of annual counts")
                if time.monotonic() > deadline:
                    raise TimeoutError
            if response.length:
                raise IncompleteRead(content)
    except HTTPError as error:
        error.close()
        raise OSError(f"{site} answered with an error, HTTP {error.code}. Try again later.") from None
    except HTTPException:
        raise OSError(f"The connection to {site} broke off. Try again later.") from None
    except OSError as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, SSLCertVerificationError):
            raise OSError(f"{site} answered, but {_untrusted(cause.verify_message)}") from None
        if isinstance(cause, TimeoutError):
            raise OSError(
                f"{site} did not answer within {timeout:g} seconds. Try again, with a longer time-out."
            ) from None
        raise OSError(
            f"Could not reach {site} ({cause}). You may be offline: check your connection and try again."
        ) from None
    return content


def _untrusted(reason: str) -> str:
    mend = "Check your computer's clock. If your network has a certificate of its own, set SSL_CERT_FILE to its file."
    if sys.platform == "darwin":  # python.org's Python comes with no certificates
        folder = f"Applications/Python 3.{sys.version_info.minor}"
        mend = f"If your Python is from python.org, double-click `Install Certificates.command` in {folder}. {mend}"
    return f"Python does not trust its certificate ({reason}). {mend}"
