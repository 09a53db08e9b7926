"""What the explorers of cycles and chaos say, against values found another way."""

import numpy as np
import pytest

from ricker_edu import Ricker, dynamics, explorers
from ricker_edu.explorers.bifurcation import survey
from ricker_edu.explorers.chaos import crossings, long_run
from ricker_kit.widgets.density import visits


@pytest.fixture(scope="module")
def cobweb():
    explorer = explorers.cobweb(2.55)
    assert "period 4" in explorer.words
    return explorer


@pytest.fixture(scope="module")
def diagram():
    return explorers.bifurcation()


@pytest.mark.parametrize("r, period", [(1.75, 1), (1.999, 1), (2.001, 2), (2.3, 2), (2.55, 4), (2.67, 8), (3.12, 3)])
def test_the_cobweb_names_the_period(cobweb, r, period):
    assert f"period {period}" in cobweb.set(r=r).words


@pytest.mark.slow
def test_the_quick_verdict_agrees_with_the_careful_one():
    for r in [*np.arange(0.1, 2.5, 0.1), *np.arange(2.5, 4.0, 0.03)]:
        found = dynamics.attractor(Ricker(r))
        words, exponent = long_run(r)
        assert words.split(",")[0] == (f"period {found.period}" if found.period else "chaos"), r
        assert exponent == pytest.approx(found.lyapunov, abs=0.03) or exponent < -20


def test_the_second_iterate_finds_the_two_cycle():
    roots, stable = crossings(2.3, 2)
    assert roots == pytest.approx([0.4078450298, 1, 1.5921549702], abs=1e-6)
    assert stable.tolist() == [True, False, True]
    assert "3 times to the right of 0. Stable at X = 0.408, 1.592." in explorers.iterate().words


@pytest.mark.parametrize("r, n", [(2.0, 2), (3.1, 3), (3.11, 3), (3.0, 5), (3.3, 6), (3.5, 5), (3.5, 6)])
def test_no_crossing_slips_through_the_grid(r, n):
    X = np.geomspace(1e-9, 4, 300_001)
    assert len(crossings(r, n)[0]) == np.count_nonzero(np.diff(dynamics.iterate(Ricker(r), X, n) > X))


def test_two_starts_part_only_in_chaos():
    gap = np.abs(Ricker(3).simulate(0.5, 80) - Ricker(3).simulate(0.500001, 80))
    assert f"first passes 0.1 in generation {np.flatnonzero(gap > 0.1)[0]}." in explorers.two_starts(3.0).words
    assert "shrinks" in explorers.two_starts(1.5).words


def test_the_cascade_is_sharp_a_thousand_times_magnified():
    """In each column the ink lies on the points of the true cycle, and on all of those in view."""
    view = (2.6905, 2.693, 2.0130, 2.0182)
    r, X, exponents = survey(view, 560).result()
    counts = visits(X, view[2:], 300)
    for column in 10, 150, 300, 370:
        cycle = dynamics.attractor(Ricker(r[column]))
        expected = visits(cycle.points[:, None], view[2:], 300)[0]
        assert expected.any() and np.array_equal(counts[column] > 0, expected > 0)
        assert exponents[column] == pytest.approx(cycle.lyapunov, abs=1e-3)


def test_a_deep_zoom_keeps_its_marker_and_readable_ticks():
    explorer = explorers.bifurcation(view=(2.69235, 2.692375, 2.01763, 2.017682))
    assert explorer.values["r"] == pytest.approx(2.6923625)
    assert "zoom 100,000×" in explorer.words
    ticks = explorer.figure.axes[1].get_xticklabels()
    assert all(float(tick.get_text()) == pytest.approx(tick.get_position()[0], abs=1e-9) for tick in ticks)
    boxes = [tick.get_window_extent() for tick in ticks]
    assert all(one.x1 < other.x0 for one, other in zip(boxes, boxes[1:], strict=False))
    assert explorer.pixels[:, [0, -1]].min() == 255


def test_an_empty_view_says_so_and_an_impossible_one_is_refused(diagram):
    assert "never visits" in diagram.set(view=(1.5, 2.0, 3.0, 4.0)).words
    with pytest.raises(ValueError, match="left, right, bottom, top"):
        explorers.bifurcation(view=(3.0, 2.0, 0.0, 1.0))


@pytest.mark.parametrize("view", [(2.0, 3.0), 2.5, "all"])
def test_a_view_must_be_four_numbers(diagram, view):
    with pytest.raises(ValueError, match="left, right, bottom, top"):
        diagram.set(view=view)


def test_a_view_may_be_an_array():
    assert "r from 2.00 to 3.00" in explorers.bifurcation(view=np.array([2.0, 3.0, 0.0, 3.0])).words


def test_a_start_typed_between_the_sliders_steps_gets_its_own_fate():
    explorer = explorers.basins()
    assert explorer.set(h=0, A0=2, Y0=3).words == "Both lines persist."
    assert explorer.set(A0=0).words.startswith("One line dies out")
