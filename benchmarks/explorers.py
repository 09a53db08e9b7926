"""Time from a control to the new picture in JupyterLab: each explorer, one that draws nothing, and `interact`.

    python benchmarks/explorers.py [NAME ...] [--moves N] [--density 2] [--dark] [--no-interact]

Every slider, choice, toggle and handle jumps across its range, to no value twice. The clock runs in the page, from the
control's event until the frame with the new picture has been painted. Turning paint into pixels is not counted.

Each move is paired with one of an explorer that draws nothing, in the same notebook: the floor, which is Jupyter's and
the screen's. The pairs start at evenly spread moments of a screen frame, so that the wait for the screen averages out.

Then `interact` makes every eighth move, with the explorer's own code on a new pyplot figure. It is helped in two
ways: it skips the inline backend's extra pass for a tight bounding box, and it remembers every result of the course's
mathematics, so it pays nothing for a fit or a sweep that the control does not affect.
"""

import argparse
import functools
import inspect
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

HERE = Path(__file__).resolve().parent
MATHEMATICS = [f"ricker_edu.{name}" for name in ("data", "dynamics", "fitting", "harvest", "risk")]
EVERY = 8  # moves to each of `interact`
NOTHING = """import gc, ipywidgets, runpy
from ricker_edu import explorers, plots
from ricker_kit.widgets import Explorer, Slider
ipywidgets.Widget.close_all()
gc.collect()
fig, ax = plots.figure('', '', height=0.2)
ax.set_visible(False)
Explorer(fig, lambda k: str(k), {'k': Slider('k', 0, 1000, 1, 0)}, caption='Nothing.', alt='Nothing.')"""

# `painted()` waits for the next screen frame's script, style, layout and paint. `when` waits for a change in `element`.
CLOCK = """() => {
    window.pause = (ms) => new Promise((go) => setTimeout(go, ms));
    window.painted = () => new Promise((onmessage) => requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = onmessage;
        port2.postMessage(0);
    }));
    window.when = (element, ready) => new Promise((done, fail) => {
        const watch = new MutationObserver(() => ready() && done(watch.disconnect()));
        watch.observe(element, { attributes: true, childList: true, subtree: true });
        setTimeout(fail, 30000, new Error('no new picture'));
    });
    window.timed = async (cell, name, value, phase, rest = 34) => {
        const ours = cell.querySelector('.ricker-explorer');
        const picture = () => (ours ? ours.dataset.frame : cell.querySelector('.jp-RenderedImage img'));
        const input = ours?.querySelector(`[data-control="${name}"] :is(input, select, .ricker-handle)`);
        const point = (kind, clientX, clientY) =>
            input.dispatchEvent(new PointerEvent(kind, { clientX, clientY, pointerId: 1, isPrimary: true }));
        const [grip, area] = [input, input?.parentNode].map((element) => element?.getBoundingClientRect());
        if (Array.isArray(value)) point('pointerdown', grip.x + grip.width / 2, grip.y + grip.height / 2);
        await painted();
        await pause(rest + 16.7 * phase);
        const before = picture(), changed = when(cell, () => picture() && picture() !== before);
        const start = performance.now();
        if (!ours) cell.querySelector('.noUi-target').noUiSlider.set(value);
        else if (Array.isArray(value)) {
            point('pointermove', area.left + value[0] * area.width, area.bottom - value[1] * area.height);
            point('pointerup');
        } else {
            input[input.type === 'checkbox' ? 'checked' : 'value'] = value;
            input.dispatchEvent(new Event(input.type === 'range' ? 'input' : 'change'));
        }
        await changed;
        if (cell.querySelector('.ricker-problem')) throw new Error(cell.innerText);
        if (!ours && !picture().complete) await new Promise((loaded) => (picture().onload = loaded));
        await painted();
        return performance.now() - start;
    };
}"""
TIME_ALL = """async ([moves, every]) => {
    const [nothing, ours, theirs] = document.querySelectorAll('.jp-CodeCell');
    const times = { floor: [], ours: [], theirs: [] };
    const phase = (k) => (k * 0.618) % 1;
    nothing.scrollIntoView();
    await pause(300);
    for (const [k, [name, value]] of moves.entries()) {
        const pair = [['floor', nothing, 'k', k + 1], ['ours', ours, name, value]];
        if (Math.floor(k / every) % 2) pair.reverse();
        for (const [side, ...move] of pair) times[side].push(await timed(...move, phase(k)));
    }
    if (!theirs?.querySelector('.noUi-target')) return times;
    for (const cell of [nothing, ours]) panel.content.widgets.find((each) => each.node === cell).model.outputs.clear();
    theirs.scrollIntoView();
    await pause(300);
    for (let k = every; k <= moves.length; k += every) times.theirs.push(await timed(theirs, '', k, phase(k / every)));
    return times;
}"""

Move = tuple[str, Any, dict[str, Any]]  # a control, what the page does to it, and the values that follow


def remembering(function: Callable[..., Any]) -> Callable[..., Any]:
    results: dict[bytes, Any] = {}

    @functools.wraps(function)
    def remembered(*args: Any, **kwargs: Any) -> Any:
        try:
            key = pickle.dumps((args, kwargs))
        except (pickle.PicklingError, AttributeError, TypeError):
            return function(*args, **kwargs)
        if key not in results:
            results[key] = function(*args, **kwargs)
        return results[key]

    return remembered


@functools.cache
def shortcuts() -> list[Any]:
    """Patches, for the baseline alone, that make the course's mathematics remember its results."""
    found = [patch.object(m := import_module("ricker_edu.explorers.bifurcation"), "survey", remembering(m.survey))]
    for module in [sys.modules[name] for name in MATHEMATICS if name in sys.modules]:  # those the explorer has loaded
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if not name.startswith("_") and function.__module__.startswith("ricker_edu"):
                found.append(patch.object(module, name, remembering(function)))
    return found


def baseline(name: str, states: list[dict[str, Any]]) -> None:
    """In a notebook: show an explorer's figure the usual way, with a slider that goes through the same states."""
    import ipywidgets
    import matplotlib.pyplot as plt

    from ricker_edu import explorers
    from ricker_kit.widgets import Explorer

    def draw(k: int) -> None:
        with ExitStack() as stack:
            for change in shortcuts():
                stack.enter_context(change)
            stack.enter_context(patch("ricker_edu.plots.style.Figure", plt.figure))
            stack.enter_context(patch.object(Explorer, "set", lambda self, **_: self))  # build, but do not draw
            explorer = getattr(explorers, name)()
            explorer.update(**explorer.values | states[k])
        plt.show()

    ipywidgets.interact(draw, k=ipywidgets.IntSlider(0, max=len(states) - 1))


def stops(control: Any, start: Any, count: int, shift: float = 0.5) -> list[Any]:
    """Up to `count` different values across a control's range, of which the last is its first value again."""
    if hasattr(control, "step"):
        notches = round((control.high - control.low) / control.step)
        steps = (round(notches * (k + shift) / (count - 1)) for k in range(count - 1))
        values = [control.accept(round(control.low + control.step * k, 10)) for k in steps]
    else:
        values = getattr(control, "options", [False, True])
    return [*[value for value in dict.fromkeys(values) if value != start][: count - 1], start]


def plan(explorer: Any, wanted: int) -> list[Move]:
    """At least `wanted` moves if there are so many, shared among the controls."""
    from ricker_kit.widgets import Choice, Handle, Slider, Toggle

    def moves(count: int) -> Iterator[Move]:
        state = explorer.values
        for name, control in explorer.controls.items():
            if isinstance(control, Slider | Choice | Toggle):
                for value in stops(control, state[name], count):
                    if value != state[name]:
                        yield name, value, (state := state | {name: value})
            elif isinstance(control, Handle):
                (left, right), (bottom, top) = control.ax.get_xlim(), control.ax.get_ylim()
                up = (state[control.ties[-1]] - bottom) / (top - bottom)
                for value in stops(explorer.controls[control.x], state[control.x], count, shift=0.2):
                    if left <= value <= right and abs(value - state[control.x]) > (right - left) / 40:
                        yield name, [(value - left) / (right - left), up], (state := state | {control.x: value})

    return next((found for count in range(2, wanted) if len(found := [*moves(count)]) >= wanted), [*moves(wanted)])


def measure(lab: Any, name: str, wanted: int, interact: bool) -> tuple[list[Move], dict[str, list[float]]]:
    """The moves, and the milliseconds that they took for "ours", the "floor" and "theirs"."""
    from ricker_edu import explorers

    moves = plan(getattr(explorers, name)(), wanted)
    theirs = (
        "%matplotlib inline\n%config InlineBackend.print_figure_kwargs = {'bbox_inches': None}\n"
        f"runpy.run_path({str(HERE / 'explorers.py')!r})['baseline']({name!r}, {[{}] + [m[2] for m in moves]!r})"
    )
    lab.show([NOTHING, f"explorers.{name}()", *[theirs] * interact])
    if interact:
        lab.page.wait_for_selector(".jp-RenderedImage img, .jp-RenderedText[data-mime-type^=application]")
    times = lab.page.evaluate(TIME_ALL, [[move[:2] for move in moves], EVERY])
    if errors := lab.errors():
        sys.exit("\n".join(errors))
    return moves, times


@contextmanager
def timed_lab(density: float = 1, via: Callable[[int], int] = int) -> Iterator[Any]:
    """JupyterLab in Chromium, with the functions of CLOCK in its page."""
    sys.path[:0] = [str(HERE.parent / "tests"), str(HERE.parent / "tests" / "browser")]
    from chromium import find_browser
    from real_lab import running_lab

    if not find_browser():
        sys.exit("This benchmark needs Chromium or Chrome.")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        running_lab(Path(folder), density, via) as lab,
    ):
        lab.page.add_style_tag(content=".jp-Cell-inputWrapper { display: none }")  # so that two explorers are in view
        lab.page.evaluate(CLOCK)
        yield lab


def main() -> None:
    from ricker_edu import explorers

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="explorers to time (default: all)")
    parser.add_argument("--moves", type=int, default=64, help="moves for each explorer, shared among its controls")
    parser.add_argument("--density", type=float, default=1, help="the screen's dots to a pixel")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--no-interact", dest="interact", action="store_false", help="skip that slow baseline")
    options = parser.parse_args()
    if unknown := set(options.names) - set(explorers.__all__):
        parser.error(f"no explorer is called {', '.join(unknown)}")
    if options.moves < EVERY:
        parser.error(f"--moves must be at least {EVERY}")
    print(f"{'median, ms':18}{'moves':>6}{'ours':>7}{'floor':>7}{'ratio':>7}{'interact':>10}{'ratio':>7}  slowest")
    above, below = {}, {}
    with timed_lab(options.density) as lab:
        if options.dark:
            lab.theme("JupyterLab Dark")
        measure(lab, "cobweb", 32, False)  # not counted: JupyterLab is slow until the browser has compiled it
        for name in options.names or explorers.__all__:
            moves, times = measure(lab, name, options.moves, options.interact)
            ours, floor, theirs = (median(times[side] or [float("nan")]) for side in ("ours", "floor", "theirs"))
            above[name], below[name] = ours / floor, theirs / ours
            worst, (key, _, _) = max(zip(times["ours"], moves, strict=True), key=lambda pair: pair[0])
            row = f"{name:18}{len(moves):6}{ours:7.1f}{floor:7.1f}{ours / floor:7.2f}{theirs:10.0f}{theirs / ours:7.1f}"
            print(f"{row.replace('nan', '  -')}  {worst:.0f} ({key})", flush=True)
    print(f"Times the floor: median {median(above.values()):.2f} (target 1.2), most {max(above.values()):.2f} (1.5).")
    if options.interact:
        print(f"Times faster than interact: median {median(below.values()):.1f}, least {min(below.values()):.1f} (5).")


if __name__ == "__main__":
    main()
