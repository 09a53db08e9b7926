"""Time from a control's event to the changed picture in the book, as a share of one screen frame.

    python run.py book
    python benchmarks/book.py [--moves N] [--density 2]

Each explorer's first slider or choice jumps across its range, in Chromium, from file://. A move is made at the start
of a screen frame, and the clock stops when that frame's script, style, layout and paint are done. Turning the paint
into pixels is on another thread, and is not counted. The frame interval is measured in the same page while it is idle.
"""

import argparse
import sys
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

MEASURE = """async (home, moves) => {
    const frame = () => new Promise(requestAnimationFrame);
    const painted = () => new Promise((onmessage) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = onmessage;
        port2.postMessage(0);
    });
    const ticks = [], times = [];
    while (ticks.length < 12) ticks.push(await frame());
    const control = home.querySelector('[type=range], select'), svg = home.querySelector('.ricker-picture').shadowRoot;
    for (let k = 1; k <= moves; k++) {
        const before = svg.innerHTML, share = (k * 0.618) % 1;
        await frame();
        await frame();
        const start = performance.now();
        if (control.options) control.selectedIndex = k % control.options.length;
        else control.value = Number(control.min) + share * (control.max - control.min);
        control.dispatchEvent(new Event(control.options ? 'change' : 'input'));
        await painted();
        const time = performance.now() - start;
        if (svg.innerHTML !== before) times.push(time);
    }
    return [ticks.slice(1).map((tick, k) => tick - ticks[k]), times, control.labels[0].textContent];
}"""


def main() -> None:
    from chromium import running_browser

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--moves", type=int, default=20)
    parser.add_argument("--density", type=float, default=1)
    options, book = parser.parse_args(), ROOT / "_build" / "html"
    if not (lessons := sorted(book.glob("notebooks/*.html"))):
        sys.exit("There is no book to measure. Run `python run.py book` first.")
    medians, every = [], []
    print(f"{'lesson':26}{'control':32}{'frame, ms':>10}{'median':>8}{'worst':>8}  (frames)")
    with running_browser() as browser:
        tab = browser.new_page(viewport={"width": 1280, "height": 900}, device_scale_factor=options.density)
        for lesson in lessons:
            tab.goto(lesson.as_uri())
            tab.evaluate("MathJax.startup.promise.then(() => null)")
            for home in tab.locator(".moving:has(.ricker-explorer)").element_handles():
                home.evaluate("(home) => home.scrollIntoView({ block: 'center', behavior: 'instant' })")
                tab.wait_for_function("(home) => home.dataset.state === 'ready'", arg=home)
                intervals, times, label = home.evaluate(MEASURE, options.moves)
                shares = [time / median(intervals) for time in times]
                medians.append(median(shares))
                every += shares
                print(f"{lesson.stem:26}{label[:30]:32}{median(intervals):10.1f}{medians[-1]:8.2f}{max(shares):8.2f}")
    print(f"Median explorer: {median(medians):.2f} of a frame. Slowest: {max(medians):.2f}.")
    print(f"{sum(share <= 1 for share in every)} of {len(every)} moves were within one frame.")
    sizes = [path.stat().st_size / 1e6 for path in book.glob("_static/frames/*")]
    print(f"Recordings: {sum(sizes):.1f} MB in {len(sizes)} files, the largest {max(sizes):.2f} MB.")


if __name__ == "__main__":
    main()
