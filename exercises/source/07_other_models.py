"""Unit 7: the logistic, Beverton-Holt, Hassell and chalone models. The examples' numbers are Mahaffy's."""

from math import exp, log, log10

from ricker_edu.models import BevertonHolt, Chalone, Hassell, Model, Ricker
from ricker_kit.declare import (
    YES_NO,
    Choice,
    Exercise,
    Formula,
    Function,
    Given,
    Number,
    Proof,
    Slip,
    Step,
    Symbols,
    Work,
)

from .effects import unsteady

SLOPES = [(s,) for s in (0.5, -0.5, 1.7, -1.7, 0.99, -0.99, 1.01, -1.01, 0.01, -0.01, 20)]
CURVE = Symbols({"N": (0.1, 4), "a": (1.5, 9), "b": (0.2, 2), "c": (0.7, 4)})
STOCK = Symbols({"S": (0.05, 3), "a": (1.5, 9), "b": (0.2, 2)})
LOGISTIC = Symbols({"r": (0.5, 4), "M": (0.6, 2.5)})


def kind(stable: bool, oscillating: bool) -> str:
    return f"{'stable' if stable else 'unstable'}, {'oscillating' if oscillating else 'monotone'}"


def hassell(q: Given) -> Hassell:
    return Hassell(q.a, q.b, q.c)


def hassell_slope(q: Given) -> float:
    return hassell(q).derivative(hassell(q).equilibrium)


def sketched(q: Given) -> list[tuple[Model, float]]:
    """Each curve of four-sketches, and the N at which it is highest. Beverton and Holt's is highest far away."""
    return [
        (Ricker.from_ab(q.a1, 0.02), 1 / 0.02),
        (BevertonHolt(q.a2, 0.02), 1e12),
        (Hassell(q.a3, 0.002, 4), 1 / (3 * 0.002)),
        (Chalone(q.a4, 0.01, 4), 3**-0.25 / 0.01),
    ]


def charge(n: int, k: int) -> float:
    return 2 * k + 2 * k * (k + 1) / (n - k - 1)


def cell_distance(t: int) -> float:
    """How far the colony of chalone-edge is from its equilibrium, after t steps."""
    return float(abs(Chalone(2, 0.01, 4).simulate(10, t)[t] - 100))


def unbracketed(q: Given) -> list[float]:
    return [q.N0 * (q.a + q.b) ** t for t in (1, 2, 3)]


def which_wins(sse: float, q: Given) -> str:
    wins = q.n * log(sse / q.sse) + charge(q.n, 4) < charge(q.n, 3)
    return f"With that SSE, the model with three parameters has the {'lower' if wins else 'higher'} AICc."


def overshoots(r: float, q: Given) -> str:
    after = "is already followed by a negative one" if r > 3 else "is still followed by a positive one"
    return f"At that r, the largest population that the model can produce {after}." * (r > 0)


BEVERTON_STEPS = [
    Step(
        "Use the quotient rule on $f(S) = aS/(1 + bS)$. What is $f'(S)$, in `a`, `b` and `S`?",
        Formula("a/(1 + bS)^2", STOCK),
        slips=[Slip("a/(1 + bS)", "The denominator depends on S too. Use the quotient rule.")],
    ),
    Step(
        "Set that equal to 1, and solve for the positive $S$. Use `a` and `b`.",
        Formula("(sqrt(a) - 1)/b", STOCK),
        "There the bracket 1 + bS is sqrt(a).",
        [Slip("(a - 1)/b", "The bracket is squared, so take a square root.")],
    ),
    Step(
        "What is the run, $f(S)$, from that escapement? Use `a` and `b`.",
        Formula("(a - sqrt(a))/b", STOCK),
        "The yield is f(S) - S: that run, less the escapement of step 2.",
    ),
]
HASSELL_STEPS = [
    Step(
        "Write $f(N)$ as $aN(1 + bN)^{-c}$, and use the product rule. What is $f'(N)$, in `a`, `b`, `c` and `N`?",
        Formula("a/(1 + bN)^c - abcN/(1 + bN)^(c + 1)", CURVE),
        slips=[Slip("a/(1 + bN)^c - acN/(1 + bN)^(c + 1)", "The chain rule brings out a factor b.")],
    ),
    Step(
        "At the equilibrium $f(N) = N$. Divide by $N$. What does $1 + bN$ equal, in `a` and `c`?",
        Formula("a^(1/c)", CURVE),
        "Also a/(1 + bN)^c is 1 there, so the derivative becomes 1 - c bN/(1 + bN).",
        [Slip("a", "The bracket is raised to the power c. Undo that with a root.")],
    ),
    Step(
        "So what is $bN/(1 + bN)$ there, in `a` and `c`?",
        Formula("1 - a^(-1/c)", CURVE),
        "Put that into f'(N) = 1 - c bN/(1 + bN).",
        [Slip("a^(-1/c)", "That is 1/(1 + bN). On top is bN, which is 1 less than the bracket.")],
    ),
]

EXERCISES = (
    Exercise(
        "ricker-example",
        "ricker_example",
        Number(
            lambda q: [log(q.a) / q.b, 1 - log(q.a)],
            figures=3,
            names=["equilibrium", "slope"],
            landmarks=lambda q: {
                "r": log(q.a),
                "Beverton and Holt's equilibrium, (a - 1)/b": (q.a - 1) / q.b,
                "the peak of the curve": 1 / q.b,
                "the largest run": q.a / q.b / exp(1),
            },
            effect=lambda answer, q: unsteady(answer[0], Ricker.from_ab(q.a, q.b)),
        ),
        numbers={"a": 7, "b": 0.02},
        vary=lambda draw: {"a": draw.number(3.2, 7.0, 0.1), "b": draw.number(0.005, 0.04, 0.005)},
        frozen="2f25f172",
        also=[[97.3, -0.946]],
        slips=[
            Slip(lambda q: [log(q.a) / q.b, q.a], "The equilibrium is right, but that slope is the one at N = 0."),
            Slip(lambda q: [log(q.a) / q.b, log(q.a) - 1], "The equilibrium is right. Is the curve rising there?"),
            Slip(lambda q: [1 / q.b, 0], "That is the peak of the curve. At an equilibrium f(N) = N."),
            Slip(lambda q: [log10(q.a) / q.b, 1 - log10(q.a)], "Use the natural logarithm, `np.log`."),
        ],
        hints=["Solve a e^(-bN) = 1.", "This is Ricker's model with r = ln(a), whose slope you know."],
        steps=[
            Step(
                "At the equilibrium $ae^{-bN} = 1$. Take logarithms. What number does $bN$ equal?",
                Number(lambda q: log(q.a), decimals=4),
                "Divide that by b, and you have the equilibrium.",
                [Slip(lambda q: log10(q.a), "Use the natural logarithm, `np.log`.")],
            ),
            Step(
                "Use the product rule. What is $f'(N)$, in `a`, `b` and `N`?",
                Formula("a (1 - bN) e^(-bN)", CURVE),
                "At the equilibrium a e^(-bN) is 1, and step 1 gave you bN. Put both in.",
                [Slip("-abN e^(-bN)", "That is one term of the product rule. The factor N has a derivative too.")],
            ),
        ],
        praise="The slope is between -1 and 0, so the population closes in from alternate sides.",
    ),
    Exercise(
        "ricker-example-two",
        "ricker_example_two",
        Choice("d"),
        also=["D"],
        slips=[
            Slip("a", "Work out the slope, 1 - ln(a). What is its sign?"),
            Slip("b", "It does oscillate. Now compare the size of the slope with 1."),
            Slip("c", "That describes the equilibrium at 0. At the positive one the curve is falling."),
        ],
        hints=["The slope at the equilibrium is 1 - ln(a).", "Compare a with e and with e²."],
        steps=[
            Step(
                "For $f(N) = aNe^{-bN}$, the slope at the equilibrium is $1 - \\ln a$. What is it for this lake?",
                Number(1 - log(9), decimals=2),
                "Its sign says whether an error changes side.",
                [Slip(1 - log10(9), "Use the natural logarithm, `np.log`.")],
            ),
            Step(
                "Each step multiplies a small error by that slope. Does the error grow in size? Answer yes or no.",
                Choice("yes", YES_NO),
                "Now find the row of the lesson's table with that size and that sign.",
                [Slip("no", "Leave out the sign, and compare what is left with 1.")],
            ),
        ],
        praise="A small rise in `a` has taken the population past the first doubling, into a 2-cycle.",
    ),
    Exercise(
        "kind-bug",
        "kind_of",
        Function(
            lambda slope: kind(abs(slope) < 1, slope < 0),
            SLOPES,
            sorts={
                "the slope is below -1": lambda slope: slope < -1,
                "the slope is between -1 and 0": lambda slope: -1 < slope < 0,
                "the slope is between 0 and 1": lambda slope: 0 < slope < 1,
                "the slope is above 1": lambda slope: slope > 1,
                "the slope is between -1 and 1": lambda slope: abs(slope) < 1,
            },
        ),
        also=[lambda m: ("Stable" if m * m < 1 else "Unstable") + (" monotone" if m > 0 else " oscillating")],
        slips=[
            Slip(lambda slope: kind(slope < 1, slope < -1), "This still does what the faulty function did."),
            Slip(lambda slope: kind(slope < 1, slope < 0), "One bug is gone. Is a steep negative slope stable?"),
            Slip(lambda slope: kind(abs(slope) < 1, slope < -1), "One bug is gone. When does an error change side?"),
        ],
        hints=[
            "Try a slope from each row of the lesson's table.",
            "The size decides one word, and the sign the other.",
        ],
        steps=[
            Step(
                "The slope is $-2$, and the error is 10. What is the error one step later?",
                Number(-20),
                "It has grown in size. See what `faulty_kind(-2)` says, and remember `abs`.",
                [Slip(8, "The slope multiplies the error.")],
            ),
            Step(
                "Now the slope is $-0.5$, and the error is 10. What is the error one step later?",
                Number(-5),
                "It has changed side. See what `faulty_kind(-0.5)` says. Which slopes make an error change side?",
                [Slip(5, "Keep the sign: it tells you the side.")],
            ),
        ],
        praise="Two separate questions, one about size and one about sign, give the four kinds.",
    ),
    Exercise(
        "insect-weeks",
        "insect_weeks",
        Number(
            lambda q: BevertonHolt(q.a, q.b).simulate(q.N0, 3)[1:],
            decimals=1,
            names=["N1", "N2", "N3"],
            landmarks=lambda q: {"the equilibrium": (q.a - 1) / q.b},
            effect=lambda answer, q: (
                "This curve never rises above a/b, and your list does."
                if max(answer) > q.a / q.b
                else "Each week is worked out from the one before, so mend the first wrong one."
            ),
        ),
        numbers={"a": 20, "b": 0.02, "N0": 200},
        vary=lambda draw: {"a": draw.number(6, 24, 1), "N0": draw.number(40, 240, 10)},
        frozen="44243d03",
        also=[(800, 941.2, 949.6)],
        slips=[
            Slip(unbracketed, "Python has divided by the 1 alone. Put brackets round `1 + b * N`."),
            Slip(
                lambda q: [BevertonHolt(q.a, q.b)(q.N0)] * 3, "Each week must start from the week before, not from N0."
            ),
        ],
        hints=["Apply f three times, each time to the last result.", "Keep brackets round all of `1 + b * N`."],
        steps=[
            Step(
                "What is the denominator, $1 + bN_0$?",
                Number(lambda q: 1 + q.b * q.N0, decimals=2),
                slips=[Slip(lambda q: (1 + q.b) * q.N0, "Multiply b by N0 first, and then add 1.")],
            ),
            Step("Divide $aN_0$ by that. What is $N_1$?", Number(lambda q: BevertonHolt(q.a, q.b)(q.N0), decimals=2)),
            Step(
                "Do the same again, with $N_1$ in place of $N_0$, both above and below. What is $N_2$?",
                Number(lambda q: BevertonHolt(q.a, q.b).simulate(q.N0, 2)[2], decimals=1),
                "Once more gives N3. Keep all of Python's digits.",
                [
                    Slip(
                        lambda q: q.a**2 * q.N0 / (1 + q.b * q.N0) ** 2,
                        "The denominator changes too. It is now 1 + b N1.",
                    )
                ],
            ),
        ],
        praise="It climbs to (a - 1)/b without ever overshooting.",
    ),
    Exercise(
        "beverton-msy",
        "beverton_msy",
        Formula("(sqrt(a) - 1)^2/b", Symbols({"a": (1.5, 9), "b": (0.2, 2)})),
        also=["(a - 2√a + 1)/b", "(a^0.5 - 1)²/b"],
        slips=[
            Slip("(sqrt(a) - 1)/b", "That is the best escapement. What surplus does it leave?"),
            Slip("(a - sqrt(a))/b", "That is the whole run. Some of it must be left to spawn."),
            Slip("a/b", "That is the ceiling of the curve, which needs infinitely many spawners."),
            Slip("(a - 1)/b", "That is the equilibrium, where there is no surplus at all."),
        ],
        hints=["The rule f'(S) = 1 holds for this curve too.", "It gives 1 + bS = sqrt(a). Now find f(S) - S."],
        steps=BEVERTON_STEPS,
        praise="No Newton and no Lambert: for this curve, algebra is enough.",
    ),
    Exercise(
        "beverton-proof",
        "beverton_proof",
        Proof(
            ["f'(S) = 1"],
            "f(S) - S = (sqrt(a) - 1)^2/b",
            Symbols({"S": (0.05, 3), "a": (1.5, 9), "b": (0.2, 2)}, {"f(S)": "aS/(1 + bS)"}),
            work=[
                Work(["a/(1 + bS)^2", "(1 + bS)^2 = a"], "Show the derivative f'(S), worked out.", or_derivative=True),
                Work(
                    ["sqrt(a) - 1 = bS", "S = (sqrt(a) - 1)/b", "(1 + bS)^2 = a", "1/(1 + bS) = 1/sqrt(a)"],
                    "Show how you solve f'(S) = 1.",
                ),
                Work(
                    ["f(S)", "f(S) - S", "f(S)/S - 1"],
                    "Show the step in which you put the best escapement into f(S) - S.",
                    by_value=True,
                ),
            ],
            right="f'(S) = a/(1 + bS)^2 = 1\nS = (sqrt(a) - 1)/b\nf(S) - S = aS/sqrt(a) - S\n= (sqrt(a) - 1)^2/b",
            unprinted=True,
        ),
        also=[
            "(a(1 + bS) - abS)/(1 + bS)^2 = 1\n1 + bS = ±√a, and S > 0, so S = (√a - 1)/b\nf(S) = (a - √a)/b\n"
            "f(S) - S = (a - 2√a + 1)/b"
        ],
        slips=[
            Slip("f'(S) = a/(1 + bS)", "The denominator depends on S too. Use the quotient rule."),
            Slip("f'(S) = a/b", "The derivative of a quotient is not the quotient of the derivatives."),
            Slip("1 + bS = a", "That is the equilibrium. In f'(S) = 1 the bracket is squared."),
        ],
        hints=[
            "By the quotient rule, f'(S) = a/(1 + bS)².",
            "So 1 + bS = sqrt(a). Use that for the denominator of f(S), and to find S.",
        ],
        steps=BEVERTON_STEPS,
        praise="The yield grows like a/b for large a, and vanishes as a falls to 1.",
        edition=2,
    ),
    Exercise(
        "hassell-slope",
        "hassell_slope",
        Formula("1 - c + c a^(-1/c)", Symbols({"a": (1.5, 9), "b": (0.2, 2), "c": (0.5, 4)})),
        also=["c/a^(1/c) + 1 - c"],
        slips=[
            Slip("a", "That is the slope at N = 0."),
            Slip("(a^(1/c) - 1)/b", "That is the equilibrium. Put it into the derivative."),
            Slip("1/a", "That is Beverton and Holt's slope, the case c = 1."),
            Slip("1 - c", "That is the limit for very large a. One term is missing."),
        ],
        hints=[
            "By the product rule, f'(N) = a/(1 + bN)^c - a b c N/(1 + bN)^(c + 1).",
            "At the equilibrium (1 + bN)^c = a, and bN = a^(1/c) - 1.",
        ],
        steps=HASSELL_STEPS,
        praise="It is always above 1 - c, so Hassell's model can be unstable only if c > 2.",
    ),
    Exercise(
        "hassell-proof",
        "hassell_proof",
        Proof(
            ["f(N) = N"],
            "f'(N) = 1 - c + c a^(-1/c)",
            Symbols(
                {"N": (0.1, 4), "a": (1.5, 9), "b": (0.2, 2), "c": (0.7, 4)}, {"f(N)": "aN/(1 + bN)^c"}, {"P": "N"}
            ),
            work=[
                Work(
                    ["a (1 + bN - bcN)/(1 + bN)^(c + 1)", "1/N - bc/(1 + bN)", "abcN/(1 + bN)^(c + 1)"],
                    "Show the derivative f'(N), worked out for any N.",
                    or_derivative=True,
                ),
                Work(
                    [
                        "(1 + bN)^c = a",
                        "a/(1 + bN)^c = 1",
                        "aN/(1 + bN)^c = N",
                        "1 + bN = a^(1/c)",
                        "N = (a^(1/c) - 1)/b",
                    ],
                    "Show what f(N) = N says about 1 + bN.",
                ),
                Work(
                    ["f'(N)", "1 - f'(N)"],
                    "Show the step in which you put the equilibrium into the derivative.",
                    by_value=True,
                ),
            ],
            right="f'(N) = a/(1 + bN)^c - abcN/(1 + bN)^(c + 1)\n(1 + bN)^c = a\nf'(N) = 1 - cbN/(1 + bN)\n"
            "= 1 - c + c a^(-1/c)",
            unprinted=True,
        ),
        also=[
            "ln f(N) = ln a + ln N - c ln(1 + bN)\nf'(N)/f(N) = 1/N - bc/(1 + bN)\n"
            "Since f(N) = N, f'(N) = 1 - bcN/(1 + bN), and 1 + bN = a^(1/c).\nSo f'(N) = 1 - c(1 - a^(-1/c))"
        ],
        slips=[
            Slip("f'(N) = a/(1 + bN)^c - acN/(1 + bN)^(c + 1)", "The chain rule brings out a factor b."),
            Slip(
                "f'(N) = a/(1 + bN)^c - abcN/(1 + bN)^(c - 1)", "The power is -c, and one less than that is -(c + 1)."
            ),
            Slip("1 + bN = a", "The bracket is raised to the power c. Undo that with a root."),
        ],
        hints=[
            "Write f(N) as a N (1 + bN)^(-c), and use the product rule.",
            "Dividing f(N) = N by N gives (1 + bN)^c = a. Use that first, and then bN = a^(1/c) - 1.",
        ],
        steps=HASSELL_STEPS,
        praise="The parameter b has gone: it sets the size of the population, and not its behaviour.",
        edition=2,
    ),
    Exercise(
        "butterflies",
        "butterflies",
        Number(
            lambda q: [hassell(q)(q.N0), hassell(q).equilibrium, hassell_slope(q)],
            figures=3,
            names=["N1", "equilibrium", "slope"],
            landmarks=lambda q: {"the slope at N0": hassell(q).derivative(q.N0)},
            effect=lambda answer, q: unsteady(answer[1], hassell(q)),
        ),
        numbers={"a": 81, "b": 0.002, "c": 4, "N0": 200},
        vary=lambda draw: {"a": draw.number(40, 120, 1), "b": draw.number(0.001, 0.004, 0.0005)},
        frozen="3d451411",
        also=[[4220, 1000, -5 / 3]],
        slips=[
            Slip(
                lambda q: [hassell(q)(q.N0), hassell(q).equilibrium, q.a],
                "The first two are right, but that slope is the one at N = 0.",
            ),
            Slip(
                lambda q: [hassell(q)(q.N0), (q.a - 1) / q.b, 1 / q.a],
                "The last two are Beverton and Holt's. Here the power c matters.",
            ),
        ],
        hints=["At the equilibrium, (1 + bN)^c = a.", "`Hassell(a, b, c)` has `.equilibrium` and `.derivative`."],
        steps=[
            Step(
                "Put $N_0$ into $aN/(1 + bN)^c$. What is $N_1$?",
                Number(lambda q: hassell(q)(q.N0), figures=3),
                "That is the first of your three numbers.",
                [Slip(lambda q: q.a * q.N0 / (1 + (q.b * q.N0) ** q.c), "The whole bracket is raised to the power c.")],
            ),
            Step(
                "At the equilibrium $(1 + bN)^c = a$. What number does $1 + bN$ equal?",
                Number(lambda q: q.a ** (1 / q.c), decimals=4),
                "Solve that for N, and you have the second.",
                [Slip(lambda q: q.a / q.c, "Undo a power with a root: `a ** (1 / c)`.")],
            ),
            Step(
                "What is $bN/(1 + bN)$ at the equilibrium?",
                Number(lambda q: 1 - q.a ** (-1 / q.c), decimals=3),
                "The slope there is 1, less c times that.",
            ),
        ],
        praise="The slope is below -1, so the population swings away from its equilibrium. Simulate it and see.",
    ),
    Exercise(
        "chalone-edge",
        "chalone_edge",
        Choice("b"),
        also=["(b)"],
        slips=[
            Slip("a", "That needs a slope clearly smaller than 1 in size. What is the slope here?"),
            Slip("c", "That is what the tangent predicts. Compare generation 100 with generation 10,000."),
            Slip("d", "Look at the distance from the equilibrium over a long run. Does it grow?"),
        ],
        hints=["The slope is exactly -1, so it cannot decide. Simulate.", "Look after 100, 1000 and 10,000 steps."],
        steps=[
            Step(
                "Solve $f(N) = N$. What is the positive equilibrium?",
                Number(100),
                "The slope there is exactly -1, so only a simulation can decide.",
            ),
            Step(
                "`Chalone(2, 0.01, 4).simulate(10, 10000)` gives an array of populations. "
                "How far is the one at position 100 from the equilibrium? Give the distance without a sign.",
                Number(lambda q: cell_distance(100), decimals=1),
            ),
            Step(
                "And how far is the one at position 10000?",
                Number(lambda q: cell_distance(10_000), decimals=1),
                "Compare the two. Even a factor of 0.99 at each step would have left almost nothing by now.",
            ),
        ],
        praise="On the borderline the bend of the curve decides, and here it pulls the population in, very weakly.",
    ),
    Exercise(
        "four-sketches",
        "four_sketches",
        Number(
            lambda q: [f(N) for f, N in sketched(q)],
            figures=3,
            names=["fish height", "insect height", "butterfly height", "cell height"],
        ),
        numbers={"a1": 7, "a2": 20, "a3": 81, "a4": 2},
        practice=lambda draw: {
            "a1": draw.number(5, 9, 0.5),
            "a2": draw.number(6, 24, 1),
            "a3": draw.number(40, 120, 1),
            "a4": draw.number(2, 4, 0.1),
        },
        also=[[129, 1000, 4270, 114]],
        slips=[
            Slip(
                lambda q: [f.equilibrium for f, _ in sketched(q)], "Those are the equilibria. Each curve goes higher."
            ),
            Slip(
                lambda q: [f.equilibrium if isinstance(f, BevertonHolt) else f(N) for f, N in sketched(q)],
                "The insects' curve goes on rising past its equilibrium. What does it approach?",
            ),
            Slip(
                lambda q: [f(N) if isinstance(f, BevertonHolt) else N for f, N in sketched(q)],
                "Three of those say where the peak is. Put each into its f, to get the height.",
            ),
        ],
        hints=[
            "Solve f'(N) = 0 for each. One of them has no solution: let N grow instead.",
            "For a fraction, only the top of the quotient rule can be zero.",
        ],
        steps=[
            Step(
                "Where is the peak of the fish's curve? Solve $f'(N) = 0$ for $N$.",
                Number(50, decimals=1),
                "Put that N into the fish's f, to get its height.",
            ),
            Step(
                "The insects' curve has no peak. When $N$ is huge, the 1 in its denominator hardly counts. "
                "What height does it approach?",
                Number(lambda q: q.a2 / 0.02, decimals=0),
                slips=[Slip(lambda q: (q.a2 - 1) / 0.02, "That is the equilibrium. The curve goes on rising past it.")],
            ),
            Step(
                "For the butterflies, $f'(N)$ is zero when $1 + 0.002N = 4 \\times 0.002N$. What is that $N$?",
                Number(1 / 0.006, decimals=1),
                "Put it into the butterflies' f.",
            ),
            Step(
                "For the cells, $f'(N)$ is zero when $1 + (0.01N)^4 = 4\\,(0.01N)^4$. What is that $N$?",
                Number(3**-0.25 / 0.01, decimals=1),
                "Put it into the cells' f, and list the four heights.",
                [Slip(100 / 3, "It is the fourth power of 0.01N that is a third. Take the fourth root.")],
            ),
        ],
        praise="No generation can be larger than that, however many parents it has.",
        edition=2,
    ),
    Exercise(
        "earn-a-parameter",
        "needed_sse",
        Number(lambda q: q.sse * exp((charge(q.n, 3) - charge(q.n, 4)) / q.n), figures=3, effect=which_wins),
        numbers={"n": 15, "sse": 10028},
        vary=lambda draw: {"n": draw.number(9, 20, 1), "sse": draw.number(2000, 9000, 10)},
        frozen="fd581c55",
        also=[7770],
        slips=[
            Slip(lambda q: q.sse * exp((charge(q.n, 2) - charge(q.n, 3)) / q.n), "k counts the size of the noise too."),
            Slip(lambda q: q.sse * exp(-2 / q.n), "That leaves out the last term, the correction for a small sample."),
            Slip(lambda q: q.sse * exp((charge(q.n, 4) - charge(q.n, 3)) / q.n), "The larger model must fit better."),
        ],
        hints=["Work out the charge for k = 3 and for k = 4.", "n ln(old SSE / new SSE) must equal the extra charge."],
        steps=[
            Step(
                "What is $k$ for the model with two parameters?",
                Number(3),
                "For the other model it is one more.",
                [Slip(2, "k counts the size of the noise too.")],
            ),
            Step(
                "The charge is $2k + 2k(k + 1)/(n - k - 1)$. "
                "How much more is the larger model charged than the smaller?",
                Number(lambda q: charge(q.n, 4) - charge(q.n, 3), decimals=3),
                slips=[Slip(2, "That is the change in 2k alone. The fraction changes too.")],
            ),
            Step(
                "The scores are equal when $n\\ln(\\text{old SSE}/\\text{new SSE})$ equals that. "
                "What is the ratio of the old SSE to the new?",
                Number(lambda q: exp((charge(q.n, 4) - charge(q.n, 3)) / q.n), decimals=3),
                "Divide `sse` by that ratio. Keep all of Python's digits.",
                [
                    Slip(
                        lambda q: (charge(q.n, 4) - charge(q.n, 3)) / q.n,
                        "That is its logarithm. Undo that with `np.exp`.",
                    )
                ],
            ),
        ],
        praise="With few data, a parameter has to earn its place by a wide margin.",
    ),
    Exercise(
        "logistic-crash",
        "logistic_crash",
        Number(3, decimals=2, effect=overshoots),
        fixed="The answer is a constant of the model: its only other number, M, cancels.",
        also=["r = 3.00"],
        slips=[
            Slip(2, "There the equilibrium loses its stability, but the population stays positive."),
            Slip(2.57, "That is about where its chaos begins, and the population is still positive."),
            Slip(4, "That is the limit for the form x(1 - x) times a constant, whose constant is our 1 + r."),
        ],
        hints=[
            "The largest possible N1 is the height of the peak of f. Find it.",
            "It is M(1 + r)²/(4r). Compare it with M(1 + 1/r).",
        ],
        steps=[
            Step(
                "The graph of $f$ is a parabola, and is zero at $N = 0$. At what other $N$ is it zero? "
                "Use `r` and `M`.",
                Formula("M(1 + r)/r", LOGISTIC),
                "Any larger population is followed by a negative one.",
                [Slip("M", "That is where f(N) = N. We want f(N) = 0.")],
            ),
            Step(
                "The peak is half way between the two zeros. How high is it? Use `r` and `M`.",
                Formula("M(1 + r)^2/(4r)", LOGISTIC),
                "That is the largest N1 that the model can produce.",
                [Slip("M(1 + r)/(2r)", "That is where the peak is. Put it into f.")],
            ),
            Step(
                "Divide that height by your answer to step 1. What is left, in terms of `r`?",
                Formula("(1 + r)/4", LOGISTIC),
                "N2 can be negative once that ratio is above 1.",
            ),
        ],
        praise="Beyond that, the model needs no bad luck to produce nonsense. It gets there by itself.",
    ),
)
