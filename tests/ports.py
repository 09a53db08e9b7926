"""Loopback ports for the servers and kernels that the tests start side by side."""

import socket

from jupyter_client.connect import LocalPortCache


def reserved_port():
    """A free port that the system will not hand to anyone else while its owner is starting.

    A connection is made to it and closed, which leaves it in TIME_WAIT: a minute, on Linux. Until then it goes only to
    a program that asks for it by number and sets SO_REUSEADDR, as ZeroMQ, Tornado and aiohttp do.
    """
    with socket.create_server(("127.0.0.1", 0)) as server, socket.create_connection(server.getsockname()):
        server.accept()[0].close()  # the side that closes first is the one that waits
        return server.getsockname()[1]


def reserve_kernels_ports():
    """Jupyter finds a kernel's ports free and lets go of them, a second or so before the kernel binds them."""
    LocalPortCache.find_available_port = lambda self, ip: reserved_port()
