"""Drags and deep zooms in JupyterLab, on loopback and then with 100 ms added to each round trip, as on Binder.

    python benchmarks/delay.py [--delay MS]

A TCP proxy in front of the server holds every packet for half the delay. A round trip is one move of an explorer that
draws nothing, timed as in explorers.py. Drags are Chromium's own mouse events, one to a screen frame.

A drag's lag is the furthest that the slider or handle was from the pointer, in the frame in which the pointer moved.
It has settled when the picture for its last move is painted.
A zoom goes from the whole diagram to 32 times and then to 1000, by two boxes. The clock starts at the second.
"""

import argparse
import asyncio
import threading
from contextlib import suppress
from statistics import median
from typing import Any

from explorers import NOTHING, timed_lab

DRAGS = {"slider": ("cobweb", "input[type=range]"), "handle": ("surplus", ".ricker-handle")}
ZOOMS = {  # the explorer, and a place in its diagram as fractions from the bottom left
    "Ricker's": ("explorers.bifurcation()", 0.4767, 0.3876),
    "your own": ("explorers.bifurcation(lambda N, r: r * N * (1 - N), r_range=(3, 4), N_range=(0, 1))", 0.57, 0.5),
}

WATCH = """(input) => {
    const root = input.closest('.ricker-explorer'), send = WebSocket.prototype.send;
    const seen = { moves: 0, sent: 0, lag: 0 };
    let last;
    WebSocket.prototype.send = function (data) {
        if ((typeof data === 'string' ? data : new TextDecoder().decode(data)).includes('"have"')) seen.sent++;
        send.call(this, data);
    };
    window.onpointermove = ({ clientX }) => {
        last = performance.now();
        seen.moves++;
        requestAnimationFrame(() => {
            const { x, width } = input.getBoundingClientRect(), thumb = 16;
            const share = input.type ? (input.value - input.min) / (input.max - input.min) : 0.5;
            seen.lag = Math.max(seen.lag, Math.abs(x + thumb / 2 + share * (width - thumb) - clientX));
        });
    };
    window.outcome = new Promise((go) => (window.onpointerup = go)).then(async () => {
        if (root.dataset.busy === 'true') await when(root, () => root.dataset.busy === 'false');
        await painted();
        window.onpointermove = window.onpointerup = null;
        WebSocket.prototype.send = send;
        return { ...seen, settled: performance.now() - last };
    });
}"""
ZOOM = """async (root, [across, up, interrupt]) => {
    const area = root.querySelector('.ricker-zoom'), svg = root.querySelector('.ricker-picture').shadowRoot;
    const box = (across, up, size) => {
        const { left, bottom, width, height } = area.getBoundingClientRect();
        for (const [kind, side] of [['pointerdown', -size / 2], ['pointerup', size / 2]]) {
            const [clientX, clientY] = [left + (across + side) * width, bottom - (up + side) * height];
            area.dispatchEvent(new PointerEvent(kind, { clientX, clientY, pointerId: 1, pointerType: 'mouse' }));
        }
    };
    const sharp = () => when(root, () => root.dataset.busy === 'false');
    const seen = (ready) => ready.then(painted).then(() => performance.now());
    const rough = () => when(root, () => root.innerText.includes('zoom 1,000'));
    box(across, up, 1 / 32);
    await (interrupt ? when(root, () => root.innerText.includes('zoom 32')) : sharp().then(() => pause(100)));
    const start = performance.now();
    box(0.5, 0.5, 32 / 1000);
    if (!svg.querySelector('image[style]')) throw new Error('not magnified');
    const times = await Promise.all([Promise.resolve(), rough(), sharp()].map(seen));
    area.dispatchEvent(new KeyboardEvent('keydown', { key: 'Home' }));
    await sharp();
    return times.map((time) => time - start);
}"""


class Proxy:
    """Passes connections on to a port of this machine, late but in order."""

    delay = 0.0  # seconds, there and back

    def before(self, port: int) -> int:
        async def join(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            with suppress(OSError):
                replies, server = await asyncio.open_connection("127.0.0.1", port)
                await asyncio.gather(self.carry(reader, server), self.carry(replies, writer))

        loop = asyncio.new_event_loop()
        threading.Thread(target=loop.run_forever, daemon=True).start()
        listening = asyncio.run_coroutine_threadsafe(asyncio.start_server(join, "127.0.0.1", 0), loop).result()
        return int(listening.sockets[0].getsockname()[1])

    async def carry(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        loop, due = asyncio.get_running_loop(), 0.0
        with suppress(OSError):
            while data := await reader.read(1 << 20):
                loop.call_at(due := max(loop.time() + self.delay / 2, due + 1e-6), writer.write, data)
        loop.call_at(due + 1e-6, writer.close)


def drag(lab: Any, target: Any, moves: int) -> dict[str, float]:
    """To and fro, six pixels at a time, ending where it began."""
    target.scroll_into_view_if_needed()
    box, mouse = target.bounding_box(), lab.page.mouse
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    mouse.move(x, y)
    mouse.down()
    target.evaluate(WATCH)
    for k in range(moves // 30):
        mouse.move(x + 90 * (-1) ** k, y, steps=15)
        mouse.move(x, y, steps=15)
    mouse.up()
    return dict(lab.page.evaluate("outcome"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--delay", type=float, default=100, help="milliseconds added to a round trip")
    late, proxy = parser.parse_args().delay, Proxy()
    with timed_lab(via=proxy.before) as lab:
        lab.show([NOTHING, *(f"explorers.{name}()" for name, _ in DRAGS.values())])
        proxy.delay, cells = late / 1000, lab.page.locator(".jp-CodeCell")
        trip = median(cells.first.evaluate("(c, k) => timed(c, 'k', k, (k * 0.618) % 1)", k) for k in range(1, 13))
        print(f"With {late:g} ms of delay, a round trip takes {trip:.0f} ms.")
        print(f"{'drag':8}{'moves':>6}{'requests':>10}{'lag, px':>9}{'settled, ms':>13}{'round trips':>13}")
        for k, (kind, (_, selector)) in enumerate(DRAGS.items(), 1):
            for moves in 30, 120, 360:
                seen = drag(lab, cells.nth(k).locator(selector).first, moves)
                counts = f"{kind:8}{seen['moves']:6}{seen['sent']:10}{seen['lag']:9.1f}"
                print(f"{counts}{seen['settled']:13.0f}{seen['settled'] / trip:13.1f}", flush=True)

        print(f"{'zoom, median ms':38}{'magnified':>10}{'rough':>7}{'sharp':>7}")
        for name, (code, *spot) in ZOOMS.items():
            proxy.delay = 0
            lab.show([f"from ricker_edu import explorers\n{code}"])
            root = lab.page.locator(".ricker-explorer")
            for delay, interrupt in (0, False), (0, True), (late, False):
                proxy.delay = delay / 1000
                runs = [root.evaluate(ZOOM, [*spot, interrupt]) for _ in range(3)]
                magnified, rough, sharp = map(median, zip(*runs, strict=True))
                case = f"{name}, {'during another zoom' if interrupt else f'{delay:g} ms of delay'}"
                print(f"{case:38}{magnified:10.0f}{rough:7.0f}{sharp:7.0f}", flush=True)


if __name__ == "__main__":
    main()
