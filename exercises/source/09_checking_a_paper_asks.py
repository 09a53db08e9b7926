"""The questions in lesson 9. Here b and c have the paper's meanings."""

from functools import cache

import numpy as np

from ricker_edu import dynamics
from ricker_kit.declare import Guess, Line, Option, Order, Pick


@cache
def not_chaotic() -> float:
    """The percentage of the lesson's values of b that have a negative Lyapunov exponent."""
    return float(100 * np.mean(dynamics.lyapunov(np.log(np.linspace(14.74, 26, 2000))) < 0))


ASKS = (
    Pick(
        "twice-the-crowding",
        "With $b = 10$ and $c = 0.001$, the population settles on a 2-cycle. What if $c$ is doubled?",
        [
            Option(
                "The stronger brake calms it to an equilibrium.",
                "The brake depends on $cN$. With half as many fish, it is just as strong as before.",
            ),
            Option(
                "It overshoots further, into a longer cycle or chaos.",
                "A larger $b$ would do that. But look at where $c$ stands: it only ever multiplies $N$.",
            ),
            Option(
                "The same cycle, at half the size.",
                "Half as many fish now feel the same crowding. A change of variable shows it.",
                right=True,
            ),
        ],
    ),
    Order(
        "proof-of-extinction",
        r"Suppose that $b \le 1$. Put these lines in order, to prove that the population dies out.",
        [
            Line("For every positive $N$, the factor $be^{-cN}$ is between 0 and 1."),
            Line(
                "So each generation is smaller than the last, but still positive.",
                "First say what each generation is multiplied by.",
            ),
            Line(
                r"So the population tends to some limit $L \ge 0$.",
                "A sequence need not have a limit. It does if it falls, and has a floor.",
            ),
            Line(
                "Letting $t$ grow in the paper's equation gives $L = bLe^{-cL}$.",
                "We can use the limit only when we know that there is one.",
            ),
            Line("No positive number solves that equation, so $L = 0$.", "We need an equation for $L$ first."),
        ],
        "First show that there is a limit, and then find what it must be.",
    ),
    Pick(
        "no-period-found",
        "At $b = 12.49$ the paper says period 2. After 2000 generations, our function finds no period at all. "
        "What should we conclude?",
        [
            Option(
                "The paper is wrong, since one example refutes a claim.",
                "One sound example does. But suspect the test first: how fast does an orbit settle near a doubling?",
            ),
            Option(
                "Nothing yet. The orbit may still be settling.",
                "The cycle's multiplier is almost $-1$ there, so a disturbance barely fades. Let us wait longer.",
                right=True,
            ),
            Option(
                "The orbit is chaotic there.",
                "Our function shows only that the values have not repeated *yet*. See what a longer run gives.",
            ),
        ],
    ),
    Pick(
        "around-sixteen",
        "The paper found one exception, period 6 at $b = 16$. What do you expect at $b = 16.01$?",
        [
            Option(
                "Period 6 again.",
                "A small change of $b$ changes the multiplier only a little. Find how far you can go each way.",
                right=True,
            ),
            Option(
                "Chaos, as the paper says.",
                "The cycle at 16 is stable, so its multiplier is between $-1$ and 1. Could the least change of $b$ "
                "throw it outside? Try it.",
            ),
            Option(
                "There is no telling, since the least change alters everything.",
                "That is how a chaotic orbit depends on its start. A stable cycle shrugs off small changes. "
                "See how large a one it can bear.",
            ),
        ],
    ),
    Guess(
        "share-without-chaos",
        "The paper claims chaos above $b = 14.74$. What percentage of the range from there to 26 is *not* chaotic?",
        "Not chaotic (%)",
        (0, 100, 1),
        not_chaotic,
        within=6,
        under="Most windows are narrow, but one is wide, and there are many of the others.",
        over="There are very many windows, but nearly all are too narrow to count for much.",
        then="The figure shows where they are.",
    ),
)
