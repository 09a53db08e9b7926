"""For each exercise, right answers written differently from its key. Numbers here were worked out apart from it."""

import math

import numpy as np
import sympy


def newton_by_while(g, slope, x, steps):
    while steps:
        x, steps = (x * slope(x) - g(x)) / slope(x), steps - 1
    return np.float32(x)


OTHER_ANSWERS = {
    "first-number": [536.3, "800/e^0.4"],
    "first-formula": ["S = N − uN"],
    "first-function": [lambda spawners, run: round((run - spawners) / run, 3)],
    "one-number": ["(C)"],
    "runaway-growth": [19.0, "19"],
    "umap-1": ["N_{t+1}\n= N_t k\n= (N0 * k**t) * k\n= k^(1+t) N0", "N_0 = N_0 k^0\nN(t+1) = kN(t) = kN_0k^t = N_0k^(t+1)"],
    "umap-2": [
        "(1/J) dJ/ds = -c\nln|J| - ln(J0) = -c s\nJ/J0 = exp(-cs)\nJ(s) = J0 exp(-c*s)",
        ["dJ/J = -c*ds", "ln J = C - cs", "J = A e^(-cs)", "A = J_0", "so J = J_0/e^(cs)"],
    ],
    "umap-2b": [0.0268],
    "which-brake": ["B"],
    "ab-to-rp": [(1.79, 448), np.array([1.7918, 447.9])],
    "next-run": [lambda n, rate, p: np.exp(rate) * n / np.e ** (rate * n / p)],
    "brood-bug": [lambda N, a, c, K: N * a / math.exp(K * N) ** c],
    "head-start": ["P = log(a)/c/K - D/K"],
    "umap-3": [
        "f'(N) = exp(r - r*N/P) − (rN/P)e^(r(1−N/P))",
        r"\frac{P - rN}{P} e^{r(1 - N/P)}",
        sympy.sympify("x*exp(r*(1 - x/P))").diff("x").subs("x", sympy.Symbol("N")),
    ],
    "umap-3b": ["-exp(r)/e²"],
    "largest-run": [742],
    "umap-4": ["f(N) = N e^r e^(-u)\ne^u > u^2/2\nf(N) < 2 N e^r / u^2\n= 2 e^r P^2/(N r^2)"],
    "umap-5": ["d/dS (f(S) - S) = 0\ndf/dS - 1 = 0\n1 = f'(S)"],
    "umap-5b": ["q^-1"],
    "umap-6": ["f(S) - S\n= S*exp(r - r*S/P) - S\n= S/(1 - r*S/P) - S\n= (1/(1 - S*r/P) - 1) * S"],
    "newton-method": [newton_by_while],
    "msy-catch": [359.0],
    "steady-share": [418],
}
