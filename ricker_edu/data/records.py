"""What the data functions return: a series of counts, and spawners paired with their recruits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape

import numpy as np
from numpy.typing import ArrayLike, NDArray

SHOWN = 20  # a longer table is displayed by its two ends


@dataclass(frozen=True)
class LeftOut:
    """A row that was not used, and why. `where` is its place in the file, such as "line 12"."""

    year: int | None
    reason: str
    where: str = ""

    def __str__(self) -> str:
        if self.year is None:
            return f"{self.where}: {self.reason}"
        return f"{self.year} ({self.where}): {self.reason}" if self.where else f"{self.year}: {self.reason}"


@dataclass(frozen=True, eq=False, repr=False)
class Counts:
    """One positive count a year, in order of year. Years without a usable count are in `left_out`.

    `source` says where the numbers come from, and `simulated` is True if no one counted them.
    `time` names what `years` holds: "year", or "week" for the beetles.
    """

    years: NDArray[np.int64]
    counts: NDArray[np.float64]
    source: str = ""
    simulated: bool = False
    unit: str = ""
    left_out: tuple[LeftOut, ...] = ()
    time: str = "year"

    def __post_init__(self) -> None:
        _freeze(self, "counts")
        if np.any(np.diff(self.years) <= 0):
            raise ValueError("The years of a count series must increase, with none repeated.")

    def __len__(self) -> int:
        return len(self.years)

    def between(self, first: int | None = None, last: int | None = None) -> "Counts":
        """The counts from year `first` to year `last`, both included. None leaves that end open."""
        keep = _within(self.years, first, last)
        left_out = _left_out_within(self.left_out, first, last)
        return replace(self, years=self.years[keep], counts=self.counts[keep], left_out=left_out)

    def pairs(self, lag: int) -> "Stock":
        """Pair each count N_t, as spawners, with N_(t + lag), as its recruits.

        Counts are matched by year, never by position, so a gap in the series pairs no wrong years.
        """
        if isinstance(lag, bool) or not isinstance(lag, int | float | np.number) or not 1 <= lag < 1e6 or lag % 1:
            raise ValueError(f"The lag must be a whole number of {self.time}s, 1 or more, not {lag!r}.")
        later = self.years + int(lag)
        paired = np.isin(later, self.years)
        gaps = [
            LeftOut(int(t), f"no usable count in {t + int(lag)} to pair it with")
            for t in self.years[~paired & (later < self.years.max(initial=0))]
        ]
        return Stock(
            years=self.years[paired],
            spawners=self.counts[paired],
            recruits=self.counts[np.searchsorted(self.years, later[paired])],
            source=self.source,
            unit=self.unit,
            left_out=in_order([*self.left_out, *gaps]),
            series=self,
            lag=int(lag),
        )

    def _view(self) -> "_View":
        title = f"{'SIMULATED: ' if self.simulated else ''}{len(self)} counts"
        return _View(title, self.unit, {self.time: self.years, "count": self.counts}, self.source, self.left_out)

    def __repr__(self) -> str:
        return self._view().text()

    def _repr_html_(self) -> str:
        return self._view().html()


@dataclass(frozen=True, eq=False, repr=False)
class Stock:
    """Spawners S and the recruits R that they produced: `recruits[i]` came from `spawners[i]`, in `years[i]`.

    A stock made from a count series keeps that series, last counts included, as `series`, and the `lag` that paired it.
    """

    years: NDArray[np.int64]
    spawners: NDArray[np.float64]
    recruits: NDArray[np.float64]
    source: str = ""
    unit: str = ""
    left_out: tuple[LeftOut, ...] = ()
    series: Counts | None = None
    lag: int | None = None

    def __post_init__(self) -> None:
        _freeze(self, "spawners", "recruits")

    def __len__(self) -> int:
        return len(self.years)

    @property
    def simulated(self) -> bool:
        """True if the pairs come from a simulated series."""
        return self.series is not None and self.series.simulated

    def _view(self) -> "_View":
        time = "year" if self.series is None else self.series.time
        title = f"{'SIMULATED: ' if self.simulated else ''}{len(self)} pairs of spawners and recruits"
        if self.lag:
            title += f", {self.lag} {time}{'s' * (self.lag > 1)} apart"
        columns: dict[str, NDArray] = {time: self.years, "spawners": self.spawners, "recruits": self.recruits}
        return _View(title, self.unit, columns, self.source, self.left_out)

    def __repr__(self) -> str:
        return self._view().text()

    def _repr_html_(self) -> str:
        return self._view().html()


def _freeze(record: Counts | Stock, *names: str) -> None:
    """Give a record its own read-only arrays, one value a year."""
    for name in ("years", *names):
        values = np.array(getattr(record, name), dtype=np.int64 if name == "years" else np.float64)
        if values.ndim != 1 or len(values) != len(record.years):
            raise ValueError(f"There must be one value of {name} for each of the {len(record.years)} years.")
        values.flags.writeable = False
        object.__setattr__(record, name, values)


def _within(years: ArrayLike, first: int | None, last: int | None) -> NDArray[np.bool_]:
    if first is not None and last is not None and first > last:
        raise ValueError(f"The first year, {first}, is after the last, {last}.")
    t = np.asarray(years)
    return (t >= (-np.inf if first is None else first)) & (t <= (np.inf if last is None else last))


def _left_out_within(rows: Iterable[LeftOut], first: int | None, last: int | None) -> tuple[LeftOut, ...]:
    return tuple(row for row in rows if row.year is None or _within(row.year, first, last))


def in_order(rows: Iterable[LeftOut]) -> tuple[LeftOut, ...]:
    """Rows left out by year, and then those that have no year."""
    return tuple(sorted(rows, key=lambda row: (row.year is None, row.year or 0)))


def figure(value: float, digits: int = 6) -> str:
    """A number for people to read: 1,098 or 455.841 or 4.07e-05."""
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e15 else f"{value:,.{digits}g}"


def list_left_out(rows: Sequence[LeftOut]) -> list[str]:
    """One line for each row left out, with a run of years that share a reason on one line."""
    runs: list[list[LeftOut]] = []
    for row in rows:
        before = runs[-1][-1] if runs else None
        if before and before.year is not None and (row.year, row.reason) == (before.year + 1, before.reason):
            runs[-1].append(row)
        else:
            runs.append([row])
    return [str(run[0]) if len(run) == 1 else f"{run[0].year}-{run[-1].year}: {run[0].reason}" for run in runs]


@dataclass(frozen=True)
class _View:
    """A record laid out as a small table, in plain text or in HTML."""

    title: str
    unit: str
    columns: dict[str, NDArray]
    source: str
    left_out: tuple[LeftOut, ...]

    def caption(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def rows(self) -> list[list[str]]:
        times, *values = self.columns.values()
        n = len(times)
        shown = range(n) if n <= SHOWN else [*range(5), *range(n - 5, n)]
        rows = [[str(times[i]), *(figure(column[i]) for column in values)] for i in shown]
        if n > SHOWN:
            rows.insert(5, ["..."] * len(self.columns))
        return rows

    def notes(self) -> list[str]:
        lines = list_left_out(self.left_out)
        if len(lines) > SHOWN:
            lines[SHOWN:] = ["more rows; .left_out lists them all"]
        return [f"Source: {self.source}"] * bool(self.source) + [f"Left out: {line}" for line in lines]

    def text(self) -> str:
        table = ["".join(f"{cell:>11}" for cell in row) for row in [list(self.columns), *self.rows()]]
        return "\n".join([self.caption(), *table, *self.notes()])

    def html(self) -> str:
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in self.columns)
        body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in self.rows())
        notes = "<br>".join(escape(note) for note in self.notes())
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(self.caption())}</b></p>'
            f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table><p>{notes}</p></div>"
        )
