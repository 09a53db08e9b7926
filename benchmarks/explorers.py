"""Time from slider to new picture in JupyterLab, for each explorer and for `interact` drawing the same figure.

    python benchmarks/explorers.py [NAME ...] [--moves N] [--density 2] [--dark]

Every slider jumps to several values across its range, first in the explorer and then in the baseline. The clock runs
in the page, from the slider's event to the animation frame that shows the picture.

The baseline runs the explorer's own drawing code on a new pyplot figure each time. It is helped in two ways: it skips
the inline backend's extra pass for a tight bounding box, and it remembers every result of the course's mathematics,
so it pays nothing for a fit or a sweep that the slider does not affect.

The last line times an explorer that draws nothing: the part of every figure that is Jupyter's and the screen's.
"""

import argparse
import functools
import inspect
import pickle
import sys
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

HERE = Path(__file__).resolve().parent
MATHEMATICS = [f"ricker_edu.{name}" for name in ("data", "dynamics", "fitting", "harvest", "risk")]

TIME_ONE_MOVE = """async (cell, [index, value]) => {
    const ours = cell.querySelector('.ricker-explorer');
    const picture = () => (ours ? ours.dataset.frame : cell.querySelector('.jp-RenderedImage img'));
    await new Promise((go) => setTimeout(go, 60 + 17 * Math.random()));  // at rest, anywhere between two frames
    const before = picture();
    const changed = new Promise((done, fail) => {
        const watch = new MutationObserver(() => picture() && picture() !== before && done(watch.disconnect()));
        watch.observe(cell, { attributes: true, childList: true, subtree: true });
        setTimeout(fail, 30000, new Error('no new picture'));
    });
    const start = performance.now();
    if (ours) {
        const range = cell.querySelectorAll('input[type=range]')[index];
        range.value = value;
        range.dispatchEvent(new Event('input'));
    } else cell.querySelectorAll('.noUi-target')[index].noUiSlider.set(value);
    await changed;
    if (!ours && !picture().complete) await new Promise((loaded) => (picture().onload = loaded));
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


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


def baseline(name: str) -> None:
    """In a notebook: show an explorer's figure the usual way."""
    from contextlib import ExitStack

    import ipywidgets
    import matplotlib.pyplot as plt

    from ricker_edu import explorers
    from ricker_kit.widgets import Explorer

    def draw(**values: float) -> None:
        with ExitStack() as stack:
            for change in shortcuts():
                stack.enter_context(change)
            stack.enter_context(patch("ricker_edu.plots.style.Figure", plt.figure))
            stack.enter_context(patch.object(Explorer, "set", lambda self, **_: self))  # build, but do not draw
            explorer = getattr(explorers, name)()
            explorer.update(**explorer.values | values)
        plt.show()

    widgets = {}
    for key, slider in sliders(name).items():
        kind = ipywidgets.IntSlider if isinstance(slider.accept(slider.value), int) else ipywidgets.FloatSlider
        widgets[key] = kind(slider.value, min=slider.low, max=slider.high, step=slider.step)
    ipywidgets.interact(draw, **widgets)


def sliders(name: str) -> dict[str, Any]:
    from ricker_edu import explorers
    from ricker_kit.widgets import Slider

    return {key: c for key, c in getattr(explorers, name)().controls.items() if isinstance(c, Slider)}


def stops(slider: Any, moves: int) -> list[float]:
    """Values across a slider's range, each different from the last, and then its first value again."""
    notches = round((slider.high - slider.low) / slider.step)
    values = [slider.value]
    for k in range(moves):
        value = round(slider.low + slider.step * round(notches * (k + 0.5) / moves), 10)
        if abs(value - values[-1]) > slider.step / 2 and abs(value - slider.value) > slider.step / 2:
            values.append(value)
    return [*values[1:], slider.value]


def measure(lab: Any, name: str, moves: int) -> dict[str, tuple[list[float], list[float]]]:
    """For each slider, the milliseconds that each move took in the explorer and in the baseline."""
    lab.open(
        [
            "%matplotlib inline\n%config InlineBackend.print_figure_kwargs = {'bbox_inches': None}\n"
            f"import runpy\nfrom ricker_edu import explorers\nexplorers.{name}()",
            f"runpy.run_path({str(HERE / 'explorers.py')!r})['baseline']({name!r})",
        ]
    )
    ours, theirs = (lab.page.locator(".jp-CodeCell").nth(k) for k in (0, 1))
    lab.page.wait_for_selector(".jp-RenderedImage img, .jp-RenderedText[data-mime-type^=application]")
    if errors := lab.errors():
        sys.exit("\n".join(errors))
    times: dict[str, tuple[list[float], list[float]]] = {}
    for index, (key, slider) in enumerate(sliders(name).items()):
        times[key] = ([], [])
        for value in stops(slider, moves):
            for cell, record in zip((ours, theirs), times[key], strict=True):
                record.append(cell.evaluate(TIME_ONE_MOVE, [index, value]))
    return times


def round_trip(lab: Any) -> float:
    """The milliseconds that a move takes when there is nothing to compute or draw."""
    lab.open(
        [
            "from ricker_edu import plots\nfrom ricker_kit.widgets import Explorer, Slider\n"
            "fig, ax = plots.figure('', '')\nax.set_visible(False)\n"
            "Explorer(fig, lambda k: str(k), {'k': Slider('k', 0, 20, 1, 0)}, caption='Nothing.', alt='Nothing.')"
        ]
    )
    return median(lab.page.locator(".jp-CodeCell").first.evaluate(TIME_ONE_MOVE, [0, k]) for k in range(1, 21))


def main() -> None:
    sys.path[:0] = [str(HERE.parent / "tests"), str(HERE.parent / "tests" / "browser")]
    from chromium import find_browser
    from real_lab import running_lab

    from ricker_edu import explorers

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="explorers to time (default: all)")
    parser.add_argument("--moves", type=int, default=12, help="moves for each explorer, shared among its sliders")
    parser.add_argument("--density", type=float, default=1, help="the screen's dots to a pixel")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    options = parser.parse_args()
    if unknown := set(options.names) - set(explorers.__all__):
        parser.error(f"no explorer is called {', '.join(unknown)}")
    if not find_browser():
        sys.exit("This benchmark needs Chromium or Chrome.")
    print(f"{'explorer':24}{'ours, ms':>9}{'interact':>10}{'ratio':>7}{'target':>8}   slider with the lowest ratio")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        running_lab(Path(folder), options.density) as lab,
    ):
        lab.page.set_viewport_size({"width": 1100, "height": 2200})  # both pictures are on screen
        if options.dark:
            lab.theme("JupyterLab Dark")
        for name in options.names or explorers.__all__:
            if not (count := len(sliders(name))):
                print(f"{name:24}has no slider")
                continue
            times = measure(lab, name, max(3, options.moves // count))
            ours, theirs = (median(t for pair in times.values() for t in pair[side]) for side in (0, 1))
            lowest, key = min((median(b) / median(a), key) for key, (a, b) in times.items())
            target = 5 if name == "cobweb" else 3
            print(f"{name:24}{ours:9.0f}{theirs:10.0f}{theirs / ours:7.1f}{target:8}   {key}, {lowest:.1f}", flush=True)
        print(f"{'(drawing nothing)':24}{round_trip(lab):9.0f}")


if __name__ == "__main__":
    main()
