"""The crisp model: bounds, a sparse matrix and named metrics. It is all that a method sees."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from engine.model.labels import Labels
from schemas.columns.fuzzy import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Expression:
    """A linear function of the columns. Columns past its coefficients count for nothing."""

    coefficients: Floats
    constant: float = 0.0
    name: str = ""
    offset: float = 0.0
    """A part that no decision changes. It is kept out of sums, where it would swallow the rest's digits."""

    def __call__(self, values: Floats) -> float:
        return float(self.coefficients @ values[: len(self.coefficients)]) + self.constant

    def at_each(self, points: Floats) -> Floats:
        return points[:, : len(self.coefficients)] @ self.coefficients + self.constant

    def __mul__(self, factor: float) -> "Expression":
        return Expression(self.coefficients * factor, self.constant * factor, self.name, self.offset * factor)

    def __add__(self, other: "Expression | float") -> "Expression":
        if not isinstance(other, Expression):
            return Expression(self.coefficients, self.constant + other, self.name)
        width = max(len(self.coefficients), len(other.coefficients))
        return Expression(self.padded(width) + other.padded(width), self.constant + other.constant)

    def named(self, name: str) -> "Expression":
        return replace(self, name=name)

    def padded(self, width: int) -> Floats:
        missing = width - len(self.coefficients)
        return np.concatenate([self.coefficients, np.zeros(missing)]) if missing else self.coefficients

    def at(self, columns: Ints, width: int) -> "Expression":
        return replace(self, coefficients=self.padded(width)[columns])

    def magnitude(self, values: Floats) -> float:
        """The size of the terms, which is what rounding errors grow with."""
        return float(np.abs(self.coefficients) @ np.abs(values[: len(self.coefficients)]))

    @classmethod
    def total(cls, columns: Ints | list[int], name: str = "") -> Self:
        return cls(np.bincount(np.asarray(columns, np.int64)).astype(float), name=name)


class Cap(NamedTuple):
    """expression <= most"""

    expression: Expression
    most: float


class Entries(NamedTuple):
    """A sparse matrix, with no position twice."""

    row: Ints
    column: Ints
    value: Floats

    def times(self, values: Floats, row_count: int) -> Floats:
        return np.bincount(self.row, self.value * values[self.column], row_count).astype(float)

    def where(self, keep: Bools) -> "Entries":
        return Entries(self.row[keep], self.column[keep], self.value[keep])

    @classmethod
    def joined(cls, parts: list["Entries"]) -> "Entries":
        none = np.zeros(0, np.int64)
        return cls(
            *(np.concatenate(arrays) for arrays in zip((none, none, np.zeros(0)), *parts, strict=True))
        )


class Gates(NamedTuple):
    """Each unit of a whole-number `switch` column raises a row's upper bound by `capacity`.

    They stay out of the matrix because a capacity may be huge or infinite, and solvers give wrong answers
    with such coefficients. `needed` is the part of the capacity that goods can really fill. `link` is the
    same where a solver's own search can be trusted with it, and else infinite.
    """

    row: Ints
    switch: Ints
    capacity: Floats
    needed: Floats
    link: Floats

    def where(self, keep: Bools) -> "Gates":
        return Gates._make(field[keep] for field in self)


class Multiples(NamedTuple):
    """Columns that are always `amount` times a whole-number column. No solver sees them."""

    column: Ints
    of: Ints
    amount: Floats

    def where(self, keep: Bools) -> "Multiples":
        return Multiples(self.column[keep], self.of[keep], self.amount[keep])

    def folded(self, coefficients: Floats) -> Floats:
        """The same function, without these columns."""
        folded = coefficients + np.bincount(
            self.of, self.amount * coefficients[self.column], len(coefficients)
        )
        folded[self.column] = 0
        return folded

    def folded_into(self, matrix: Entries, width: int) -> Entries:
        if not len(self.column):
            return matrix
        column, factor = np.arange(width), np.ones(width)
        column[self.column], factor[self.column] = self.of, self.amount
        places, place = np.unique(matrix.row * width + column[matrix.column], return_inverse=True)
        terms = matrix.value * factor[matrix.column]
        total = np.bincount(place, terms)
        return Entries(places // width, places % width, total.astype(float)).where(
            np.abs(total) > 1e-11 * np.bincount(place, np.abs(terms))
        )


class Outputs(NamedTuple):
    """`rate` times `column` of a product is bought or made, starting in a period."""

    product: Ints
    start: Ints
    column: Ints
    rate: Floats
    setup: Ints
    """The column that must be 1 for that, or -1."""
    step: Floats
    """The output is a whole number of these, or any amount where this is zero."""


@dataclass(frozen=True)
class Lots:
    """What a production plan must have started by each period. For each product and period,

    outputs up to then + passing deficit + lasting deficit >= required

    Deficits are numbered by (is lasting, product, period). A lasting one never falls as periods pass.
    """

    outputs: Outputs
    required: Floats
    """A line of periods for each product."""
    deficits: Entries
    """Each is a sum of the model's columns..."""
    inherited: Entries
    """...and of the deficits of the products that are made from it."""
    labels: Labels
    """Of the lines of `required`: each is a product, in a scenario."""

    @classmethod
    def joined(cls, parts: list[tuple["Lots", Ints, int]]) -> "Lots":
        """Those of several scenarios, each with the joint model's numbers for its columns, and its own."""
        required = np.vstack([lots.required for lots, _, _ in parts])
        outputs, deficits, inherited, labels, first = [], [], [], [], 0
        for lots, columns, scenario in parts:
            cells, own = first * required.shape[1] + np.arange(lots.required.size), lots.outputs
            place = np.append(cells, required.size + cells)
            setup = np.where(own.setup < 0, -1, columns[own.setup])
            outputs.append(own._replace(product=first + own.product, column=columns[own.column], setup=setup))
            deficits.append(
                Entries(place[lots.deficits.row], columns[lots.deficits.column], lots.deficits.value)
            )
            inherited.append(
                Entries(place[lots.inherited.row], place[lots.inherited.column], lots.inherited.value)
            )
            labels.append(lots.labels._replace(scenario=scenario).spread(len(lots.required)))
            first += len(lots.required)
        every = Outputs(*map(np.concatenate, zip(*outputs, strict=True)))
        return cls(
            every, required, Entries.joined(deficits), Entries.joined(inherited), Labels.joined(labels)
        )


@dataclass(frozen=True)
class Bounds:
    """Numbers of one column of the request, and the rows that they bound."""

    table: str
    column: str
    direction: str
    """`raise` or `lower`: the change that loosens them."""
    source: Ints
    """Their rows in the table. `Formulation.located` knows those that the request does not list."""
    period: Ints
    """-1 for none."""
    rows: Ints
    """A line for each number: the model's rows that move with it."""
    value: Floats
    times: Ints | None = None
    """Columns that multiply the numbers, such as a site's being open."""
    whole: Bools | bool = False
    cost: Floats | None = None
    """What one more unit adds to `cost`, used or not."""
    priced: bool = True
    relaxable: bool = True
    is_rule: bool = False
    """It has no amount, and is either kept or lifted."""
    signs: Floats | None = None
    """-1 for those of `rows` that have been negated."""
    per: Floats | None = None
    """How far the rows move for one unit of each number, if not by one."""
    share_of: Entries | None = None
    """For a share or a mean, in place of `times`: the sums that the numbers multiply."""
    slack: Ints | None = None
    """In an elastic model, the columns that loosen them."""
    root: str = ""
    """Goes in front of each pointer, where a model is made of several."""

    def factors(self, values: Floats) -> Floats:
        """How far the rows move at this point, when each number rises by one."""
        if self.share_of:
            return self.share_of.times(values, len(self.source))
        times = np.ones(len(self.source)) if self.times is None else np.round(values[self.times])
        return times if self.per is None else times * self.per

    def pointer(self, at: int) -> str:
        root = self.root + ("" if self.table == "limits" else "/problem")
        return f"{root}/{self.table}/{self.source[at]}/{self.column}"


@dataclass(frozen=True)
class Model:
    lower: Floats
    upper: Floats
    integer: Bools
    unit: Floats
    """The amount of each column that a solver sees as 1."""
    labels: Labels
    matrix: Entries
    row_lower: Floats
    row_upper: Floats
    row_kinds: Ints
    """The same for rows that were made together."""
    gates: Gates
    metrics: dict[str, Expression]
    bounds: list[Bounds]
    implied_lower: Floats
    implied_upper: Floats
    """Bounds that follow from the rows, and from what can be of use. Some best point keeps them all."""
    levels: dict[str, int] = field(default_factory=dict)
    """The column that holds each flexible row's level, by the row's pointer."""
    multiples: Multiples = field(default_factory=lambda: Multiples(*Entries.joined([])))
    lots: "Lots | None" = None
    """Requirements that every plan meets, under any bounds and with any further columns."""
    tidy: Callable[[Floats], Floats] = np.copy
    """Switches off what a point pays for and does not use, where no objective or limit wants it on."""

    @property
    def width(self) -> int:
        return len(self.lower)

    @property
    def height(self) -> int:
        return len(self.row_lower)

    def within(self, lower: Floats, upper: Floats) -> "Model":
        return replace(self, lower=lower, upper=upper)

    def holding(self, design: Floats) -> "Model":
        """With the columns fixed for which `design` is not NaN."""
        held, is_free = np.clip(design, self.lower, self.upper), np.isnan(design)
        return self.within(np.where(is_free, self.lower, held), np.where(is_free, self.upper, held))

    def with_design(self, values: Floats) -> "Model":
        """The linear program that is left when the whole-number choices are those of a point."""
        design = np.round(values)
        return self.within(
            np.where(self.integer, design, self.lower), np.where(self.integer, design, self.upper)
        )

    def with_columns(self, lower: list[float], upper: list[float]) -> "Model":
        """With more continuous columns, for a method's own use."""
        return replace(
            self,
            lower=np.append(self.lower, lower),
            upper=np.append(self.upper, upper),
            implied_lower=np.append(self.implied_lower, lower),
            implied_upper=np.append(self.implied_upper, upper),
            integer=np.append(self.integer, np.zeros(len(lower), bool)),
            unit=np.append(self.unit, [1.0] * len(lower)),
            labels=Labels.joined([self.labels, Labels().spread(len(lower))]),
        )

    def part(self, columns: Ints, rows: Ints) -> "Model":
        """A model of just these. It has no metrics."""
        column_at, row_at = np.full(self.width, -1), np.full(self.height, -1)
        column_at[columns], row_at[rows] = np.arange(len(columns)), np.arange(len(rows))
        matrix = self.matrix.where((row_at >= 0)[self.matrix.row] & (column_at >= 0)[self.matrix.column])
        gates = self.gates.where(row_at[self.gates.row] >= 0)
        by_column = ("lower", "upper", "integer", "unit", "implied_lower", "implied_upper")
        return Model(
            **{name: getattr(self, name)[columns] for name in by_column},
            labels=self.labels.at(columns),
            matrix=Entries(row_at[matrix.row], column_at[matrix.column], matrix.value),
            row_lower=self.row_lower[rows],
            row_upper=self.row_upper[rows],
            row_kinds=self.row_kinds[rows],
            gates=gates._replace(row=row_at[gates.row], switch=column_at[gates.switch]),
            metrics={},
            bounds=[],
        )

    @property
    def choices(self) -> Bools:
        """The whole-number columns that are still to be decided."""
        return self.integer & (self.lower < self.upper)

    @cached_property
    def has_choices(self) -> bool:
        return bool(self.choices.any())

    @cached_property
    def wide_gates(self) -> Bools:
        """The undecided gates that are too wide for a solver's own search."""
        return np.isinf(self.gates.link) & self.choices[self.gates.switch]

    @property
    def has_endless_gates(self) -> bool:
        """Nothing bounds what some undecided gate holds."""
        return bool(np.isinf(self.gates.needed[self.wide_gates]).any())

    def goal(self, metric: str, sign: int = 1) -> Expression:
        """The metric as something to minimize, with what every plan pays as its offset."""
        whole, is_free = self.metrics[metric] * sign, self.lower < self.upper
        coefficients, origin = whole.padded(self.width), np.clip(0, self.lower, self.upper)
        moving = np.where(is_free, coefficients, 0)
        return Expression(moving, -float(moving @ origin), metric, whole(origin))

    def least(self, expression: Expression) -> float:
        """A lower bound that takes no solve."""
        used = np.flatnonzero(expression.coefficients)
        coefficients = expression.coefficients[used]
        best = np.where(coefficients > 0, self.implied_lower[used], self.implied_upper[used])
        return float(coefficients @ best) + expression.constant
