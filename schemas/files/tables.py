"""What files hold as tables, beyond the problem's own."""

from schemas.columns.kinds import LEVEL, NOT_NEGATIVE, POSITIVE, Choice, Flag, Id, Number, Text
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

FILTERS = ("id", "site", "origin", "destination", "mode", "product", "period", "recipe", "machine", "group")
SCENARIOS = Table(
    "scenarios",
    "What-ifs, with a row for each change. A row with only a name is the base. Only those listed run.",
    (
        Column("name", Text(), "The scenario. Its rows are applied in order.", required=True),
        Column("table", Text(), "The table to change."),
        Column("column", Text(), "The column to set or to scale."),
        Column("set", Text(), "Its new value."),
        Column("scale", Number(), "A factor, such as 1.1."),
        Column("remove", Flag(), "Takes the rows out."),
        *(Column(name, Text(), f"Only the rows with this `{name}`.") for name in FILTERS),
        Column("where", Text(), "Any other condition, such as status=open; throughput=inbound."),
        Column("probability", LEVEL, "For `hedge`, on any of the scenario's rows."),
    ),
)

BESIDE_PROBLEM = {table.name: table for table in (OBJECTIVES, LIMITS, SCENARIOS)}
TABLE_NAMES = tuple(
    dict.fromkeys(
        table.name for table in (PERIODS, *network.TABLES, *linear.TABLES, *BESIDE_PROBLEM.values())
    )
)
COLUMN_NAMES = frozenset(
    column.name
    for table in (*network.TABLES, *linear.TABLES, *BESIDE_PROBLEM.values())
    for column in table.columns
)
