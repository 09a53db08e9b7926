"""Explorers given a student's own model, or a student's own changes to the data."""

import math

import nbformat
import numpy as np
import pytest
from places import ROOT

from ricker_edu import BevertonHolt, Chalone, Hassell, Logistic, Ricker, ThetaRicker, data, explorers, fitting, harvest
from ricker_edu.explorers.rules import Rule

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def rule(model, r=None, X0=None, r_range=None, N_range=None, vary=None):
    return Rule(model, r, X0, r_range, N_range, vary)


def logistic(N, r):
    return r * N * (1 - N)


def tent(N, r):
    if N < 500:
        return r * N
    else:
        return r * (1000 - N)


def half_written(N, r):
    if N < 0.3:
        return r * N


@pytest.mark.parametrize(
    "model, r, words",
    [
        (logistic, 0.5, "it dies out"),
        (logistic, 2.5, "period 1, steady at 0.6"),
        (logistic, 2.99, "period 1"),
        (logistic, 2.9999, "it has not settled"),
        (logistic, 3.2, "period 2"),
        (logistic, 3.83, "period 3"),
        (logistic, 3.9, "it looks chaotic"),
        (logistic, 4.5, "it plunges out of sight (it is negative in generation"),
        (lambda N, r: -r * N, 2, "it runs away (it is negative in generation 1,"),
        (lambda N, r: -math.exp(-r * N), 2, "it plunges out of sight"),
        (tent, 1.7, "it looks chaotic"),
        (lambda N, r: r * N, 1.01, "it has not settled, and is still rising"),
        (lambda N, r: r * N, 0.99, "it has not settled, and is still falling"),
        (lambda N, r: r * min(N, 1 - N), 2, "it lands exactly on an unstable 0"),
        (lambda N, r: max(r * N - 1, 0), 2, "it dies out"),
        (lambda N, r: math.exp(r * N), 2, "it runs away"),
        (lambda N, r: r * math.log(N), 1, "the rule gives no number for generation 2"),
        (lambda N, r: (N - r) ** 0.5, 1, "the rule gives no number for generation 1"),
        (lambda N, r: np.sqrt(N - r), 1, "the rule gives no number for generation 1"),
        (lambda N, r: np.where(N > 1, 1, r * N), 2, "period 2"),
    ],
)
def test_the_fate_of_a_rule(model, r, words):
    assert rule(model).long_run(r, 0.2)[0].startswith(words)


def test_the_survey_agrees_with_what_is_known_of_the_logistic_and_tent_maps():
    r, X, exponents = rule(logistic).survey((1.5, 4.5, 0, 1), 1, 1).result()
    calm = r < 2.9
    assert X[-1, calm] == pytest.approx(1 - 1 / r[calm])
    assert exponents[calm] == pytest.approx(np.log(np.abs(2 - r[calm])), abs=1e-3)
    assert np.isnan(X[:, r > 4.05]).all() and not np.isnan(X[:, r < 4]).any()
    assert rule(tent).long_run(1.7, 100)[1] == pytest.approx(math.log(1.7), abs=1e-3)


@pytest.mark.parametrize("kind", [Ricker, ThetaRicker, Logistic, BevertonHolt, Hassell, Chalone])
def test_our_classes_need_no_parameters_and_their_equilibrium_is_in_view(kind):
    found = rule(kind)
    model = found.at(found.r).__self__
    assert type(model) is kind and found.N_range[0] < model.equilibrium < found.N_range[1]


def test_a_model_keeps_its_parameters_but_for_the_one_that_varies():
    explorer = explorers.cobweb(Hassell(4, 0.001, 2), vary="c", r_range=(1, 3), N_range=(0, 5000), X0=100)
    assert "At c = 2, in the long run: period 1, steady at 1000." in explorer.words
    assert "steady at 3000" in explorer.set(r=1).words
    assert explorer.figure.axes[0].get_xlim() == (0, 5000) and "a = 4, b = 0.001" in explorer.caption


def test_both_explorers_draw_a_function_and_claim_nothing_of_ricker():
    web, diagram = explorers.cobweb(logistic), explorers.bifurcation(model=logistic, r=3.2, r_range=(3, 5))
    assert web.set(r=2, X0=0.25, steps=1).words.startswith("In generation 1, N = 0.375.")
    assert "period 2" in diagram.words and "plunges" in diagram.set(r=5).words
    assert "never visits" in diagram.set(view=(4.5, 5, 0, 1)).words
    for explorer in web, diagram:
        assert not {"Ricker", "equilibrium", "2.69"} & set(
            f"{explorer.alt} {explorer.caption} {explorer.words}".split()
        )
    assert "r" not in explorers.cobweb(lambda N: N / 2).values


@pytest.mark.parametrize(
    "model, more, message",
    [
        (lambda: 1, {}, "take the population first"),
        (lambda r, N: r * N, {}, "take the population first"),
        (lambda N: N, {}, "needs a parameter to vary"),
        (lambda N, a, K: a * N / K, {}, "K must be fixed"),
        (lambda N, r: None, {}, "end with `return`"),
        (half_written, {}, "every path through it"),
        (lambda N, r: [N], {}, "must return one number"),
        (0.5, {}, "no brackets"),
        (logistic, {"r_range": (4, 1)}, "the smaller first"),
        (logistic, {"vary": "K"}, "no parameter 'K' to vary. It has: r"),
        (BevertonHolt, {"r_range": (0.5, 3)}, "a must be greater than 1"),
    ],
)
def test_a_mistake_is_named(model, more, message):
    with pytest.raises((TypeError, ValueError), match=message):
        explorers.bifurcation(model=model, **more)


@pytest.mark.parametrize("make", [explorers.cobweb, explorers.bifurcation])
@pytest.mark.parametrize(
    "given, kind, advice",
    [
        ([lambda N, r: r * N / (1 + N ^ 4)], TypeError, "a power is `**`"),
        ([lambda N, r: N * r(1 - N)], TypeError, "`r * (1 - x)`"),
        ([lambda N, r: N * exp(r - N)], NameError, "`np.exp(x)`"),  # noqa: F821
        ([lambda N, r: rN], NameError, "`r * N`"),  # noqa: F821
        ([lambda r, S: r * S], TypeError, "take the population first"),
        ([logistic, (1.5, 4)], (TypeError, ValueError), "r_range=(1.5, 4)"),
    ],
)
def test_a_notebook_shows_the_likely_slip_and_none_of_our_code(make, given, kind, advice):
    with pytest.raises(kind) as caught:
        make(*given)
    shown = "\n".join(caught.value._render_traceback_())
    assert advice in shown and "rules.py" not in shown


def test_an_option_under_a_wrong_name_is_told_the_right_ones():
    with pytest.raises(TypeError, match="N0") as caught:
        explorers.cobweb(logistic, N0=1)
    assert "X0=1" in caught.value._render_traceback_()[-1]


@pytest.mark.parametrize("r, exponent", [(2, "below -10"), (2.5, "-0.69"), (1, "0.00")])
def test_an_estimated_exponent_claims_no_more_digits_than_it_has(r, exponent):
    assert f"exponent {exponent}." in explorers.bifurcation(logistic, r=r, r_range=(1, 3)).words


def test_a_rule_with_a_threshold_is_started_above_it():
    found = rule(lambda N, r: r * N**2 / (1 + N**2))
    assert found.long_run(4, found.X0)[0] == f"period 1, steady at {2 + 3**0.5:.4g}" and found.N_range[1] > 3.74
    assert rule(lambda N, r: N / (2 + r)).N_range[1] < 1  # nothing can save this one
    assert "try another r_range" in explorers.bifurcation(lambda N, r: r * N**2 + 1, r_range=(1, 2)).words


def test_what_lesson_5_says_of_the_widest_window():
    orbit = Ricker(3.12).simulate(0.5, 100)
    assert len(set(orbit[50:].round(3))) == 3 and 0.25 < sorted(orbit[-3:])[1] < 0.35 and min(orbit[-3:]) < 0.03
    assert len(set(orbit.round(1))) == len(set(orbit[:56].round(1))) < 15


def test_what_lesson_7_says_of_strays():
    def fates(strays):
        found = rule(lambda N, r: N * math.exp(r * (1 - N)) + strays)
        return [found.long_run(r, 0.7)[0] for r in (2.3, 2.8, 3.05, 3.4, 4)]

    assert fates(0.06) == [f"period {period}" for period in (2, 4, 8, 4, 2)]
    assert "it looks chaotic" in fates(0.02)


def test_a_moved_point_is_marked_and_refitted_and_can_be_put_back():
    explorer, stock = explorers.move_a_point(), data.skeena()
    real = explorer.words, explorer.frame()["parts"]
    (moved,) = (line for line in explorer.figure.axes[0].lines if line.get_label() == "moved: not real")
    assert "MSY of 74 " in explorer.words and not len(moved.get_xydata())
    R = np.where(stock.years == 1932, 648, stock.recruits)
    best = harvest.msy(fitting.fit(Ricker, stock.spawners, R).model)
    assert f"MSY of {best.catch:.0f} " in explorer.set(R1932=648).words and 120 < best.catch < 130
    assert "not the real counts" in explorer.words and moved.get_xydata().tolist() == [[278, 648]]
    assert "never replaces itself" in explorer.press("reset").set(R1928=40).words
    assert "no crowding" in explorer.press("reset").set(R1928=10).words
    assert (explorer.press("reset").words, explorer.frame()["parts"]) == real


def test_the_shipped_lesson_shows_interact_as_code_and_a_still_picture():
    cells = nbformat.read(ROOT / "notebooks" / "05_simulation.ipynb", 4).cells
    (cell,) = (cell for cell in cells if cell.cell_type == "code" and "interact(" in cell.source)
    picture, note = cell.outputs
    assert "jupyter" not in cell.metadata and "r = 2.30" in picture.data["text/html"] and "still picture" in note.text
