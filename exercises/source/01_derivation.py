"""Unit 1: from six assumptions to Ricker's equation."""

from math import ceil, exp, floor, log, log10

import numpy as np

from ricker_kit.declare import (
    YES_NO,
    Choice,
    Effect,
    Exercise,
    Formula,
    Function,
    Given,
    Number,
    Proof,
    Series,
    Sketch,
    Slip,
    Step,
    Symbols,
    Work,
    apart,
    clash,
)

from .common import RICKER
from .effects import crossing

GROWTH = Symbols(
    {"N_next": (0.5, 3), "N_t": (0.5, 3), "N_0": (0.5, 3), "k": (1.2, 3), "t": (1, 4)},
    aliases={
        **{spelt.replace("t", t): "N_next" for spelt in ("N_(t+1)", "N_(1+t)", "N(t+1)", "N_t+1") for t in "tnm"},
        **{spelt.replace("t", t): "N_t" for spelt in ("N(t)", "N_t") for t in "tnm"},
        "N(0)": "N_0",
        "n": "t",
        "m": "t",
    },
    spellings={"N_next": "N_t+1"},
)
DECAY = Symbols(
    {**dict.fromkeys(["J", "J_0", "c", "s", "ds"], (0.3, 2.5)), "dJ": (-15, 0)},
    aliases={"J(s)": "J", "J(0)": "J_0", "J'(s)": "(dJ/ds)"},
)
BROOD = Symbols({"a": (3, 9), "c": (0.2, 0.9), "K": (0.3, 2), "D": (0.2, 1.2), "N": (0.2, 2)})
RUNS = [(500, 1.5, 1000), (0, 2.0, 1000), (1000, 0.7, 1000), (2600, 1.1, 800), (0.25, 2.3, 1), (30, 0.2, 45.5)]
BROODS = [(700, 4.5, 0.02, 0.075), (0, 3, 0.01, 0.1), (2000, 4.5, 0.02, 0.075), (50, 2, 0, 0.1), (9, 8, 0.5, 0.3)]


def still_alive(c: float, q: Given) -> str:
    shares = apart(exp(-c * q.days), q.share, 2)
    return f"At that rate the share alive after {q.days} days would be {shares[0]}, not {shares[1]}." * (0 < c < 0.2)


def two_curves(answer: list[float], q: Given) -> Effect:
    (r, P), N = answer, np.linspace(0, 4 / q.b, 60)
    yours, report = (
        Series("your r and P", N, N * np.exp(r * (1 - N / P))),
        Series("the report", N, q.a * N * np.exp(-q.b * N)),
    )
    return Effect(
        "The two forms must give the same next run from every N. Try one.",
        lambda: Sketch(
            "Your curve (solid) should lie on the report's (dashed).", "N", "next run", yours, report, False
        ),
    )


EXERCISES = (
    Exercise(
        "runaway-growth",
        "runaway_growth",
        Number(
            lambda q: ceil(log(q.limit / q.N0) / log(q.k)),
            effect=lambda t, q: crossing(t, ceil(log(q.limit / q.N0) / log(q.k)), "generation", "above the limit"),
        ),
        numbers={"N0": 200, "k": 1.6, "limit": 1_000_000},
        vary=lambda draw: {"N0": draw.number(110, 890, 20), "k": draw.number(1.15, 1.95, 0.05)},
        frozen="39a950de",
        also=[19.0, "19"],
        slips=[
            Slip(lambda q: floor(log(q.limit / q.N0) / log(q.k)), "In that generation the run is still just short."),
            Slip(lambda q: q.limit / (q.N0 * q.k), "That multiplies by t. Here t is a power, so you need logarithms."),
            Slip(lambda q: ceil(log(q.limit) / log(q.k)), "That would be right for a start of one fish. Use `N0`."),
            Slip(lambda q: ceil(log(q.limit / q.N0) / log(q.k)) + 1, "One too many: the first run is generation 0."),
            Slip(lambda q: ceil(log(q.limit / q.N0) / q.k), "That treats k as a rate. The logarithm of k^t is t ln k."),
        ],
        hints=["Solve N0 k^t = limit for t, with logarithms.", "t = ln(limit/N0) / ln(k), and t must be whole."],
        steps=[
            Step(
                "By what factor must the stock grow, to get from `N0` to `limit`?",
                Number(lambda q: q.limit / q.N0, decimals=1),
                "So k^t must pass that.",
                [Slip(lambda q: q.limit - q.N0, "That is the number of extra fish. Divide instead.")],
            ),
            Step(
                r"Set $k^t$ equal to that factor. The logarithm of $k^t$ is $t \ln k$. What is $t$?",
                Number(lambda q: log(q.limit / q.N0) / log(q.k), decimals=2),
                "Generations are whole. Which is the first one after that?",
                [Slip(lambda q: log(q.limit / q.N0) / q.k, "Divide by the logarithm of k, and not by k.")],
            ),
        ],
        praise="With no brake, any k above 1 passes any limit in the end.",
    ),
    Exercise(
        "umap-1",
        "umap_1",
        Proof(
            ["N_(t+1) = k N_t", "N_t = N_0 k^t"],
            "N_(t+1) = N_0 k^(t+1)",
            GROWTH,
            work=[
                Work(
                    ["N_next = k N_t", "k N_t", "N_next/N_t", "N_next/k", "ln(k) + ln(N_t)"],
                    "Show the rule that links one generation to the next.",
                ),
                Work(
                    ["k^t", "t ln(k)", "N_t = N_0 k^t"],
                    "Show where you use the formula that is assumed for generation t.",
                ),
            ],
            right="N_(t+1) = k N_t\n= k N_0 k^t\n= N_0 k^(t+1)",
            start={"t": "0", "N_t": "N_0"},
        ),
        also=[
            "N_0 k^(t+1) = k N_0 k^t\n= k N_t\n= N_(t+1)",
            "Assume N_t = N_0 k^t\nN_(t+1)/N_t = k\nN_(t+1)/(N_0 k^t) = k\nN_(t+1) = N_0 k^(t+1)",
            "N_{t+1}\n= N_t k\n= (N0 * k**t) * k\n= k^(1+t) N0",
            "N_0 = N_0 k^0\nN(t+1) = kN(t) = kN_0k^t = N_0k^(t+1)",
        ],
        slips=[
            Slip("= k + N_t", "Proportional means multiplied by a constant, not increased by one."),
            Slip("= N_0 k^(2t)", "Multiplying by one more k adds 1 to the exponent. It does not double it."),
            Slip("= (k N_0)^(t+1)", "Only k is raised to a power. The first run is a factor just once."),
        ],
        hints=[
            "Write the next run in terms of `N_t`.",
            "In k N_t, replace `N_t` by its formula. Then collect the k's.",
        ],
        steps=[
            Step(
                "By the rule, what is $N_{t+1}$? Use `k` and `N_t`.",
                Formula("k N_t", GROWTH),
                "Your first line says that `N_(t+1)` equals that.",
            ),
            Step(
                "Put the assumed formula in place of $N_t$. What do you get? Use `k`, `N_0` and `t`.",
                Formula("k N_0 k^t", GROWTH),
                "That is your second line. In the third, collect the k's into one power.",
                [Slip("N_0 k^t", "That is the run in generation t. Keep the rule's factor k.")],
            ),
        ],
        praise="True at t = 0, and passed on from each generation to the next, the formula holds for them all.",
    ),
    Exercise(
        "umap-2",
        "umap_2",
        Proof(
            ["dJ/ds = -cJ"],
            "J = J_0 e^(-cs)",
            DECAY,
            work=[
                Work(
                    ["dJ/J", "dJ/ds/J", "dJ/(cJ)", "dJ/ds/(cJ)"], "Separate the variables: get every J on to one side."
                ),
                Work(["ln(J)", "ln(J/J_0)", "ln(cJ)"], "Show the equation that you get by integrating both sides."),
            ],
            right="dJ/J = -c ds\nln(J) = -cs + C\nC = ln(J_0)\nJ = J_0 e^(-cs)",
            start={"s": "0", "J": "J_0"},
        ),
        also=[
            "(1/J) dJ/ds = -c\nln|J| - ln(J0) = -c s\nJ/J0 = exp(-cs)\nJ(s) = J0 exp(-c*s)",
            "dJ/(-cJ) = ds\n-ln(J)/c = s + C\nC = -ln(J_0)/c\nJ = J_0 e^(-cs)",
            "-dJ/J = c ds\n-ln(J) = cs + C\nC = -ln J0\nJ = J0 e^(-sc)",
            ["dJ/J = -c*ds", "ln J = C - cs", "J = A e^(-cs)", "A = J_0", "so J = J_0/e^(cs)"],
        ],
        slips=[
            Slip("ln(J) = -cs", "An integral needs its constant."),
            Slip("J = e^(-cs) + e^C", "The exponential of a sum is a product, not a sum."),
            Slip("J = e^(-cs) + J_0", "The exponential of a sum is a product, not a sum."),
            Slip("ln(J) = cs + C", "A minus sign has gone missing: the young are dying, not multiplying."),
            Slip(
                "ln(J) = -cs + C\nJ = C e^(-cs)", "`C` is the constant beside the logarithm. Write `A` for the factor."
            ),
        ],
        hints=[
            "Divide by J and multiply by ds, so that each side can be integrated.",
            "The integral of dJ/J is ln(J). Add a constant C on the right, and put s = 0 to find it.",
        ],
        steps=[
            Step(
                "Divide the equation by $J$, and multiply by $ds$. The left side is $dJ/J$. "
                "What is the right side? Use `c` and `ds`.",
                Formula("-c ds", DECAY),
                "That equation is your first line.",
                [Slip("c ds", "Keep the minus sign.")],
            ),
            Step(
                "The right side integrates to $-cs + C$. What does $dJ/J$ integrate to? Use `J`, and no constant.",
                Formula("ln(J)", DECAY),
                "Set the two equal, for your second line.",
                [Slip("-1/J^2", "That is the derivative of 1/J. Which function has 1/J as its derivative?")],
            ),
            Step(
                "Put $s = 0$ and $J = J_0$ into that line. What is $C$? Use `J_0`.",
                Formula("ln(J_0)", DECAY),
                "That is your third line. Put it back, and take the exponential of both sides.",
                [Slip("J_0", "The left side is the logarithm of J.")],
            ),
        ],
        praise="A constant risk for each fish always gives exponential decay.",
    ),
    Exercise(
        "umap-2b",
        "umap_2b",
        Number(
            lambda q: -log(q.share) / q.days,
            figures=3,
            effect=still_alive,
            landmarks=lambda q: {"the share that lives through one day": q.share ** (1 / q.days)},
        ),
        numbers={"share": 0.3, "days": 45},
        vary=lambda draw: {"share": draw.number(0.1, 0.45, 0.01), "days": draw.number(20, 90, 1)},
        redraw=lambda q: clash((1 - q.share) / q.days, -log(1 - q.share) / q.days, -log10(q.share) / q.days, figures=3),
        frozen="fff86d53",
        also=[0.0268],
        slips=[
            Slip(lambda q: (1 - q.share) / q.days, "That takes the same number each day. Here the losses slow down."),
            Slip(lambda q: -log(1 - q.share) / q.days, "`share` is the part that is still alive, not the part eaten."),
            Slip(lambda q: log(q.share) / q.days, "The equation already has its minus sign, so c is positive."),
        ],
        hints=["The share alive on day s is J/J_0.", "Take the logarithm of both sides of share = e^(-c days)."],
        steps=[
            Step(
                "What share of the brood, $J/J_0$, is alive on day $s$? Give a formula in `c` and `s`.",
                Formula("e^(-cs)", DECAY),
                slips=[Slip("1 - e^(-cs)", "That is the share that has been eaten.")],
            ),
            Step(
                "Set that equal to your `share`, and take logarithms. What number is the product $cs$?",
                Number(lambda q: -log(q.share), decimals=4),
                "You know s: it is `days`.",
                [Slip(lambda q: log(q.share), "That is -cs. Change its sign.")],
            ),
        ],
        praise="Two counts of the young are enough to measure the daily risk.",
    ),
    Exercise(
        "which-brake",
        "which_brake",
        Choice("b"),
        also=["B"],
        slips=[
            Slip("a", "Fewer young make `a` smaller. Does `a` decide how survival depends on crowding?"),
            Slip("c", "A larger c strengthens the effect of crowding, since b = cK."),
            Slip("d", "Survival at sea is part of `a`. The factor e^(-bN) would still be there."),
        ],
        hints=["Which change removes N from the exponent?", "The exponent is -c times the days of danger."],
        steps=[
            Step(
                r"A share $e^{-c\tau}$ of the young survives. Write it with assumption 5, in `c`, `K` and `N`.",
                Formula("e^(-cKN)", BROOD),
                slips=[Slip("e^(-cK)", "The days of danger are K times N.")],
            ),
            Step(
                "If $N_{t+1} = kN_t$, can the share that survives depend on $N$? Answer yes or no.",
                Choice("no", YES_NO),
                "So look for the change that takes N out of that exponent.",
                [Slip("yes", "k is a constant: each spawner leaves the same number, however many there are.")],
            ),
        ],
        praise="Predators alone are no brake: the time spent in danger has to depend on the crowd.",
    ),
    Exercise(
        "ab-to-rp",
        "ab_to_rp",
        Number(lambda q: [log(q.a), log(q.a) / q.b], figures=3, names=["r", "P"], effect=two_curves),
        numbers={"a": 6.0, "b": 0.004},
        vary=lambda draw: {"a": draw.number(3.0, 6.8, 0.1), "b": draw.number(0.001, 0.009, 0.0005)},
        frozen="63aae551",
        also=[(1.79, 448), np.array([1.7918, 447.9])],
        slips=[
            Slip(lambda q: [log10(q.a), log10(q.a) / q.b], "Use the natural logarithm, `np.log`."),
            Slip(lambda q: [log(q.a), q.a / q.b], "r is right. For P, compare the exponents of the two forms again."),
            Slip(lambda q: [log(q.a), 1 / q.b], "r is right, but 1/b is not where the stock replaces itself."),
            Slip(lambda q: [q.a, q.a / q.b], "`a` is a multiplying factor, and r is the exponent that produces it."),
        ],
        hints=["Multiply out the exponent r(1 - N/P), and compare the two forms.", "You need e^r = a and r/P = b."],
        steps=[
            Step(
                "We can write $Ne^{r(1 - N/P)}$ as $e^r N e^{-bN}$. What is $b$, as a formula in `r` and `P`?",
                Formula("r/P", RICKER),
                slips=[Slip("-r/P", "The exponent -bN already has the minus sign.")],
            ),
            Step(
                "The factor in front, $e^r$, must be your $a$. What number is $r$?",
                Number(lambda q: log(q.a), decimals=4),
                "Now solve b = r/P for P.",
                [Slip(lambda q: log10(q.a), "Use the natural logarithm, `np.log`.")],
            ),
        ],
        praise="You can now read an agency's report in either notation.",
    ),
    Exercise(
        "next-run",
        "next_run",
        Function(lambda N, r, P: N * exp(r * (1 - N / P)), RUNS, along=("N", range(0, 3001, 50))),
        also=[lambda n, rate, p: np.exp(rate) * n / np.e ** (rate * n / p)],
        slips=[
            Slip(lambda N, r, P: exp(r * (1 - N / P)), "That is the recruits for each spawner. How many spawners?"),
            Slip(lambda N, r, P: N * exp(r * (1 - N)), "That is the form in X = N/P. This one needs P."),
            Slip(lambda N, r, P: N * exp(r * (1 - N) / P), "Only N is divided by P. Check your brackets."),
            Slip(lambda N, r, P: N * exp(r) * (1 - N / P), "All of r(1 - N/P) belongs inside the exponential."),
        ],
        hints=["Use `np.exp`, and write a `*` for every product.", "The exponent is `r * (1 - N / P)`."],
        steps=[
            Step(
                "Try a case by hand. With $N = 400$, $r = 1.5$ and $P = 1000$, what is the exponent, $r(1 - N/P)$?",
                Number(0.9),
                "In Python that is `r * (1 - N / P)`.",
            ),
            Step(
                "So what is the next run?",
                Number(400 * exp(0.9), decimals=0),
                "After `return`, do the same with the names. `np.exp(...)` raises e to a power.",
                [Slip(exp(0.9), "That is for each spawner. Multiply by N.")],
            ),
        ],
        praise="That one line is the model that the whole course is about.",
    ),
    Exercise(
        "brood-bug",
        "brood_returns",
        Function(lambda N, a, c, K: a * N * exp(-c * K * N), BROODS, along=("N", range(0, 3001, 50))),
        also=[lambda N, a, c, K: N * a / exp(K * N) ** c],
        slips=[
            Slip(lambda N, a, c, K: a * N * (1 - exp(-c * K)), "This still does what the faulty function did."),
            Slip(lambda N, a, c, K: a * N * exp(-c * K), "One bug is gone. Does the time in danger depend on N yet?"),
            Slip(
                lambda N, a, c, K: a * N * (1 - exp(-c * K * N)),
                "One bug is gone. Now try c = 0: with no predators, what share should survive?",
            ),
        ],
        hints=["Hold each line against assumptions 3 to 5.", "Look at `tau`, and ask if `survive` is those who live."],
        steps=[
            Step(
                "Take $N = 200$ and $K = 0.075$. By assumption 5, how many days of danger are there?",
                Number(15),
                "Compare that with the faulty function's `tau`.",
                [Slip(0.075, "That is K, the days for each spawner.")],
            ),
            Step(
                "With $c = 0.02$, what share of the young is still alive after those days?",
                Number(exp(-0.3), decimals=3),
                "Compare your working with the faulty function's `survive`.",
                [Slip(1 - exp(-0.3), "That is the share that has been eaten.")],
            ),
        ],
        praise="Trying a case whose answer you know, such as c = 0, is the quickest way to find a bug.",
    ),
    Exercise(
        "head-start",
        "head_start",
        Formula("(ln(a) - cD)/(cK)", Symbols({"a": (3, 9), "c": (0.2, 0.9), "K": (0.3, 2), "D": (0.2, 1.2)})),
        also=["P = log(a)/c/K - D/K"],
        slips=[
            Slip("ln(a)/(cK)", "That is the equilibrium of the original model. The extra days must cost something."),
            Slip("(ln(a) + cD)/(cK)", "Extra days of danger should lower the equilibrium. Check a sign."),
            Slip("(ln(a) - D)/(cK)", "The death rate c multiplies all of the time in danger, D included."),
            Slip("(a - cD)/(cK)", "To bring the exponent down, take the logarithm of both sides, `a` included."),
        ],
        hints=["The next run is a N e^(-c tau). Set it equal to N.", "Divide by N and take logs: ln(a) = c(D + KN)."],
        steps=[
            Step(
                r"The next run is $aNe^{-c\tau}$. Write it with the new $\tau$, in `a`, `N`, `c`, `D` and `K`.",
                Formula("a N e^(-c(D + KN))", BROOD),
                slips=[Slip("a N e^(-cD + KN)", "c multiplies all of the time in danger. Use brackets.")],
            ),
            Step(
                "Set that equal to $N$, divide by $N$, and take logarithms. What does $c(D + KN)$ equal? Use `a`.",
                Formula("ln(a)", BROOD),
                "Solve that equation for N.",
                [Slip("-ln(a)", "Check the sign: ln(a) - c(D + KN) = 0.")],
            ),
        ],
        praise="The model is still Ricker's, with a smaller a. So this objection to assumption 5 does no harm.",
    ),
)
