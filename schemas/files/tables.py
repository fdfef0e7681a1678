"""What files hold as tables, beyond the problem's own."""

from schemas.columns.kinds import NOT_NEGATIVE, POSITIVE, Choice, Id, Number
from schemas.columns.table import Column, Table
from schemas.problems import linear
from schemas.problems.network import tables as network

_METRIC = Column(
    "metric", Id("metric"), "`cost`, `co2`, `time`, `shortage` or one of your own.", required=True
)

PERIODS = Table(
    "periods",
    "The periods, in order. One if there are none.",
    (Column("id", Id("period"), "The period. It may be a date.", required=True),),
)
OBJECTIVES = Table(
    "objectives",
    "What to optimize, in order of rank. The least cost if there are none.",
    (
        _METRIC,
        Column("sense", Choice(("min", "max")), "Which way is better.", default="min"),
        Column("weight", POSITIVE, "Its weight in a compromise.", default=1.0),
        Column("slack", NOT_NEGATIVE, "In `lexicographic`, later objectives may worsen it by this fraction."),
    ),
)
LIMITS = Table(
    "limits",
    "Hard bounds on metrics, such as a CO2 cap.",
    (_METRIC, Column("min", Number(), "Its least value."), Column("max", Number(), "Its greatest value.")),
)

BESIDE_PROBLEM = {table.name: table for table in (OBJECTIVES, LIMITS)}
TABLE_NAMES = tuple(
    dict.fromkeys(table.name for table in (PERIODS, *network.TABLES, *linear.TABLES, OBJECTIVES, LIMITS))
)
