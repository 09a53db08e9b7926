"""What a saved notebook shows in place of a live explorer, or of a box of widgets such as `interact` makes.

JupyterLab saves a widget's place but not the widget. So a still picture goes in an output of its own, just before, and
is renewed whenever the controls come to rest. Its styles show it only while no live widget follows.
An untrusted notebook loses both the styles and the widget, which comes to the same.
"""

from collections.abc import Iterator
from typing import Any

from .still import Output

RUN_IT = "(A still picture: run the cell in Jupyter to use the sliders.)"
_COPY, _LIVE = ".jp-OutputArea-child:has(.ricker-saved)", ":is(.ricker-explorer,.widget-box,.widget-container)"
_STYLES = (
    ".ricker-saved{display:none}:is(.jp-OutputArea-child,.cell_output) .ricker-saved{display:block}"
    f"{_COPY}:has(~ * {_LIVE}),{_COPY}+:not(:has({_LIVE},.ricker-saved)){{display:none}}"
)


def show(still: Output, name: str, update: bool = False) -> None:
    """Display the copy called `name`, or renew it wherever it is displayed."""
    from IPython.display import display

    data, metadata = still
    html: dict[str, Any] = {"text/html": f'<div class="ricker-saved">{data["text/html"]}</div><style>{_STYLES}</style>'}
    display(data | html, metadata=metadata, raw=True, display_id=name, update=update)


def show_live(widget: Any, text: str) -> None:
    """Display a widget after its copies. Where there are no widgets, it adds nothing to them."""
    from IPython.display import display

    bundle = widget._repr_mimebundle_() or {}
    data, metadata = bundle if isinstance(bundle, tuple) else (bundle, {})
    display(data | {"text/html": "<span></span>", "text/plain": text}, metadata=metadata, raw=True)


def watch_boxes(shell: Any) -> None:
    """Give copies to the explorers and `Output` widgets in any box that this kernel displays from now on."""
    formatter = shell.display_formatter.ipython_display_formatter
    formatter.for_type_by_name("ipywidgets.widgets.widget_box", "Box", _show_box)


def _show_box(box: Any) -> None:
    import ipywidgets

    if hasattr(box, "_ipython_display_"):  # it has its own way, as in ipywidgets 7
        return box._ipython_display_()
    kept = [each for each in _within(box) if isinstance(each, ipywidgets.Output) or hasattr(each, "_show_copy")]
    if not kept:
        raise NotImplementedError  # so IPython shows it as usual
    for each in kept:
        if isinstance(each, ipywidgets.Output):
            show(_figures(each.outputs), each.model_id)
            each.observe(_renew, "outputs")
        else:
            each._show_copy()
    show_live(box, repr(box)[:110])


def _within(widget: Any) -> Iterator[Any]:
    yield widget
    for child in getattr(widget, "children", ()):
        yield from _within(child)


def _figures(outputs: Any) -> Output:
    """The course's figures among those of an `Output` widget, which learns of them from the browser."""
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    figures = "".join(page for page in pages if page.startswith('<figure class="ricker-figure"'))
    note = RUN_IT if figures else "(Run the cell in Jupyter to see this.)"
    return {"text/html": f"{figures}<p>{note}</p>", "text/plain": note}, {}


def _renew(change: Any) -> None:
    if (still := _figures(change.new)) != _figures(change.old):
        show(still, change.owner.model_id, update=True)
