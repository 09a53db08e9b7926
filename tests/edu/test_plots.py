import base64
import io
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from drawings import svg_of
from PIL import Image

from ricker_edu import Ricker, plots


@pytest.fixture
def shown(monkeypatch):
    """The data of each output that `plots.show` displays."""
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: outputs.append(data))
    return outputs


def picture(output):
    return Image.open(io.BytesIO(base64.b64decode(output["image/png"])))


def cobweb_figure():
    fig, ax = plots.figure("$N_t$", "$N_{t+1}$")
    plots.cobweb(ax, Ricker(2.3), 0.2, 20)
    plots.legend(fig)
    return fig


def test_caption_and_alt_text_reach_the_page_as_text(shown):
    plots.show(cobweb_figure(), caption="r < 2 & <b>more</b>", alt='A "spiral"')
    (output,) = shown
    assert 'alt="A &quot;spiral&quot;"' in output["text/html"]
    assert "r &lt; 2 &amp; &lt;b&gt;more" in output["text/html"]


def test_text_in_a_figure_is_only_outlines(shown):
    fig, ax = plots.figure("</svg><script>", "y")
    ax.plot([0, 1], gid='"><script>', url="javascript:1")
    plots.show(fig, caption="A line.", alt="It rises.")
    assert "script" not in svg_of(shown[0]) and "<use" in svg_of(shown[0])


@pytest.mark.parametrize("missing", ["caption", "alt"])
def test_a_figure_needs_its_words(missing):
    with pytest.raises(ValueError, match=missing):
        plots.show(cobweb_figure(), **{"caption": "A cobweb.", "alt": "A spiral.", missing: " "})


def test_pictures_are_small_opaque_faithful_and_repeatable(shown):
    for fig in cobweb_figure(), cobweb_figure():
        plots.show(fig, caption="A cobweb.", alt="A spiral.")
    assert shown[0] == shown[1]
    assert sum(map(len, shown[0].values())) < 45_000
    saved = np.asarray(picture(shown[0]).convert("RGBA")).astype(int)
    assert (saved[..., 3] == 255).all() and (saved[0, 0] == 255).all()
    fig.canvas.draw()
    assert np.abs(saved - np.asarray(fig.canvas.buffer_rgba())).mean() < 0.3


def test_the_users_settings_are_left_alone(shown):
    before = dict(dict.items(matplotlib.rcParams))
    plots.show(cobweb_figure(), caption="A cobweb.", alt="A spiral.")
    assert dict(dict.items(matplotlib.rcParams)) == before


@pytest.mark.slow
def test_matplotlib_loads_on_first_use_and_pyplot_never():
    code = """if True:
        import sys
        from ricker_edu import explorers, plots
        assert "matplotlib" not in sys.modules
        explorers.cobweb()
        assert "matplotlib" in sys.modules and "matplotlib.pyplot" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", code], check=True)


def test_every_name_in_the_table_loads_and_a_wrong_one_lists_them():
    assert not any(isinstance(getattr(plots, name), type(sys)) for name in plots.__all__)
    with pytest.raises(AttributeError, match="has no 'cobwebs'.*cobweb"):
        _ = plots.cobwebs


def test_lines_differ_in_more_than_colour():
    _, ax = plots.figure("x", "y")
    lines = [ax.plot([0, 1])[0] for _ in range(4)]
    assert len({line.get_color() for line in lines}) == len({line.get_linestyle() for line in lines}) == 4


def test_panels_are_labelled_row_by_row():
    _, axes = plots.panels(("a", "b"), ("c", "d"), ("e", "f"), ("g", "h"), rows=2)
    assert "".join(ax.get_xlabel() + ax.get_ylabel() for ax in axes) == "abcdefgh"
    assert axes[1].get_position().x0 > axes[0].get_position().x0
    with pytest.raises(ValueError, match="pair of labels"):
        plots.panels("xy", "uv")
    with pytest.raises(ValueError, match="3 panels do not fill 2 rows"):
        plots.panels(*[("x", "y")] * 3, rows=2)


def test_a_cobweb_goes_to_the_curve_then_to_the_diagonal():
    _, ax = plots.figure("x", "y")
    plots.cobweb(ax, lambda N: 2 * N, 1, 2)
    assert ax.lines[-1].get_xydata().tolist() == [[1, 0], [1, 2], [2, 2], [2, 4], [4, 4]]
