"""Record all that an explorer or a question can show in the book, by working the real one. moving.js plays it back.

Each control that works in the book has a list of stops. There is a frame for every combination of stops, in the order
of `itertools.product`. A frame holds only the numbers of its pieces, since most pieces recur.
"""

import base64
import gzip
import json
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import permutations, product
from typing import Any

from ricker_kit.judging.asks import Ask
from ricker_kit.tutor.asking import Asking
from ricker_kit.widgets import Button, Choice, Explorer, Slider, Toggle, Zoom

MOST_FRAMES = 6000
Json = dict[str, Any]


@dataclass(frozen=True)
class Recording:
    opening: Json  # what the page needs at once
    frames: str  # what can wait, as JSON in gzip in base64


def packed(frames: Iterable[Json]) -> str:
    numbers: dict[str, int] = {}
    quoted = cache(json.dumps)

    def number(piece: Any) -> int:
        text = quoted(piece) if isinstance(piece, str) else json.dumps(piece, allow_nan=False)
        return numbers.setdefault(text, len(numbers))

    listed = [
        {key: list(map(number, value)) if key == "parts" else number(value) for key, value in frame.items()}
        for frame in frames
    ]
    text = f'{{"pieces":[{",".join(numbers)}],"frames":{json.dumps(listed, separators=(",", ":"))}}}'
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode("ascii")


def steps(low: float, high: float, step: float, through: float) -> list[float]:
    first, last = math.ceil((low - through) / step - 1e-9), math.floor((high - through) / step + 1e-9)
    return [round(through + k * step, 10) for k in range(first, last + 1)]


def question(ask: Ask) -> Recording:
    asking = Asking(ask, lambda: None)
    (control,) = asking.parts()
    if control["kind"] == "slider":
        stops: list[Any] = steps(*control["span"], through=control["span"][0])
    elif control["kind"] == "ordering":
        stops = ["".join(order) for order in permutations(dict(control["lines"]))]
    else:
        stops = list(dict(control["labels"]))
    _require_few(len(stops), f"The question {ask.id}")

    def reply(answer: Any) -> Json:
        asking.act(control["key"], answer)
        return {"parts": asking.parts()}

    return Recording({"kind": "question", "parts": [control], "stops": stops}, packed(map(reply, stops)))


def _require_few(count: int, owner: str) -> None:
    if count > MOST_FRAMES:
        raise ValueError(f"{owner} needs {count:,} frames, and the book takes {MOST_FRAMES:,}. Give it fewer steps.")


def explorer(made: Explorer, remake: Callable[[], Explorer]) -> Recording:
    """`remake` gives a new one, since nothing undoes a press, or a move of the panels to fit wide ticks."""
    main = made.main or dict.fromkeys([n for n, c in made.controls.items() if isinstance(c, Slider | Choice)][:1])
    description, start = made.describe(), made.values
    if not main or not set(main) <= set(made.controls):
        raise ValueError(f"main= must name some of this explorer's controls: {', '.join(made.controls)}.")
    shown = [c | _in_book(made, c["name"], main[c["name"]]) for c in description["controls"] if c["name"] in main]
    buttons = [control for control in shown if control["kind"] == "button"]
    others = [control for control in shown if control["kind"] != "button"]
    others.sort(key=lambda control: "means" not in control)  # a zoom is slow to draw, so it must change least often
    if len(buttons) > 1:
        raise ValueError("main= may name only one button.")
    _require_few(math.prod(len(control["stops"]) for control in shown), "This explorer")

    def frames() -> Iterable[Json]:
        worked, panels = made, _panels(made)
        for stops in product(*(control["stops"] for control in others)):
            values = {c["name"]: c.get("means", {}).get(stop, stop) for c, stop in zip(others, stops, strict=True)}
            if any(not _in_view(values, control) for control in others):
                yield from [{}] * math.prod(len(button["stops"]) for button in buttons)  # out of the slider's reach
                continue
            if worked.presses or _panels(worked) != panels:
                worked = remake()
            yield _frame(worked, start | values)
            for button in buttons:
                yield from (_frame(worked, {}, button["name"]) for _ in button["stops"][1:])

    tied = [c for c in description["controls"] if "ties" in c and set(c["ties"]) <= set(main)]  # such as handles
    tied = [c for c in tied if c["kind"] != "play" or main[c["ties"][0]] is None]  # which promises single steps
    opening = {
        "kind": "explorer",
        "description": description | {"controls": others + buttons + tied},
        "frame": made.frame() | {"parts": []},
        "note": _note(description["controls"], others, buttons, tied),
    }
    return Recording(opening, packed(frames()))


def _in_view(values: Json, control: Json) -> bool:
    slider, window = control.get("narrows"), values[control["name"]]
    return slider not in values or window[0] <= values[slider] <= window[1]


def _panels(worked: Explorer) -> list[Any]:
    return [ax.bbox.bounds for ax in worked.figure.axes]


def _frame(worked: Explorer, values: Json, button: str | None = None) -> Json:
    try:
        worked.apply(values, button)
    except ValueError as error:
        return {"problem": str(error)}
    return worked.frame()


def _in_book(made: Explorer, name: str, detail: Any) -> Json:
    """A control's stops, the one that it starts on, and whatever else differs from the notebook's."""
    control, start = made.controls[name], made.values.get(name)
    if hasattr(control, "step"):
        stops = steps(control.low, control.high, step := detail or control.step, through=start)
        span = {"kind": "slider", "min": stops[0], "max": stops[-1], "step": step}  # even if it was hidden
        return span | {"stops": stops, "start": round(start, 10)}
    if isinstance(control, Choice):
        return {"stops": list(control.options), "start": start}
    if isinstance(control, Toggle):
        return {"stops": [False, True], "start": start}
    if isinstance(control, Button) and detail:
        return {"stops": list(range(detail + 1)), "start": 0}
    if isinstance(control, Zoom) and detail:
        first = next((title for title, window in detail.items() if window == start), "As in the lesson")
        detail = {first: start} | detail
        return {
            "kind": "choice",
            "slider": None,
            "narrows": control.slider,
            "options": [*detail],
            "stops": [*detail],
            "start": first,
            "means": detail,
        }
    raise ValueError(f"The book cannot work {name!r} as main= gives it. See docs/book.md.")


def _note(every: list[Json], others: list[Json], buttons: list[Json], tied: list[Json]) -> str:
    """What the notebook has that the book lacks."""

    def listed(controls: Iterable[Json]) -> str:
        *most, last = [f"“{control['label']}”" for control in controls] or [""]
        return f"{', '.join(most)} and {last}" if most else last

    here = {control["name"]: control for control in others + buttons + tied}
    absent = [c for c in every if c["name"] not in here and c["kind"] != "hidden"]
    missing = listed(c for c in absent if c["kind"] != "handle")
    said = [f"You need the notebook for {missing}."] if missing else [] if absent else ["Every control works here."]
    if rings := [c for c in absent if c["kind"] == "handle"]:
        handles = listed(rings) if len(rings) < 3 else "the points"
        said.append(f"Only there can you drag {handles}." if missing else f"You need the notebook to drag {handles}.")
    if any(c["kind"] == "zoom" and c["name"] in here for c in every):
        said.append("In the notebook you can click or zoom anywhere.")
    if coarse := listed(c for c in every if c.get("step") != here.get(c["name"], c).get("step")):
        said.append(f"The notebook has finer steps for {coarse}.")
    if buttons and others:
        said.append(f"Here a change of {listed(others)} applies to every press of {listed(buttons)}, from the first.")
    return " ".join(said)
