"""What a saved notebook shows in place of a live explorer.

JupyterLab saves a widget's place but not the widget. So a still picture goes in an output of its own, just before, and
is renewed whenever the controls come to rest. Its styles show it only while the next output holds no live explorer.
An untrusted notebook loses both the styles and the widget, which comes to the same.
"""

from typing import Any

from IPython.display import display

from .still import Output

_COPY = ".jp-OutputArea-child:has(.ricker-saved)"
_STYLES = (
    ".ricker-saved{display:none}:is(.jp-OutputArea-child,.cell_output) .ricker-saved{display:block}"
    f"{_COPY}:has(+ * .ricker-explorer),{_COPY}+:not(:has(.ricker-explorer)){{display:none}}"
)


def show(still: Output, name: str, update: bool = False) -> None:
    """Display the copy called `name`, or renew it wherever it is displayed."""
    data, metadata = still
    html: dict[str, Any] = {"text/html": f'<div class="ricker-saved">{data["text/html"]}</div><style>{_STYLES}</style>'}
    display(data | html, metadata=metadata, raw=True, display_id=name, update=update)
