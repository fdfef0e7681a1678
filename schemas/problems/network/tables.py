"""The network tables. Validation, plans, files, OpenAPI and the reference page all follow from these.

They are read in the order written, so a table that lists ids comes before those that refer to them.
"""

from schemas.answers.plan import (
    BackorderSchema,
    ConstraintSchema,
    MachineCountSchema,
    MachineHoursSchema,
    PlannedSiteSchema,
    VehiclesSchema,
)
from schemas.columns.kinds import (
    COEFFICIENT,
    COUNT,
    LEVEL,
    NEED,
    NOT_NEGATIVE,
    POSITIVE,
    QUANTITY,
    Choice,
    Flag,
    Fuzzy,
    Id,
    Number,
    Tags,
    Text,
)
from schemas.columns.table import SHORTAGE, Column
from schemas.problems.network.declaration import Goods, NetworkTable, PlanTable, Quantities
from schemas.problems.network.tags import CHOICE

STANDING_METRICS = ("cost", "co2", "time", SHORTAGE)
LATENESS, REVENUE, PROFIT = "lateness", "revenue", "profit"
DERIVED_METRICS = {LATENESS: "backorder_cost", REVENUE: "revenue", PROFIT: "revenue"}
"""Each exists only where some demand has this column."""

_SITE = Column("site", Id("site"), "The site.", required=True)
_ROW_ID = Column("id", Id("row"), "Names the row, in plans and in `alpha_by_row`.")
_PRODUCT = Column("product", Id("product"), "Required once any row names a product.")
_PERIOD = Column("period", Id("period"), "Every period if absent.")
_NAME = Column("name", Text(), "For people to read.", is_descriptive=True)
_TAGS = Column("tags", Tags(), "Names by which `rates` and `constraints` may choose it.")
_LOTS = (
    Column("min_lot", NEED, "In a period it gives nothing, or at least this."),
    Column("multiple", POSITIVE, "In a period it gives a whole number of these."),
)

_GOODS_LINE = Quantities("Goods", ("site", "product"))
_ROW_GOODS_LINE = Quantities("RowGoods", ("site", "product", "id"))

METRICS = NetworkTable(
    "metrics",
    "Metrics of your own, beside `cost`, `co2`, `time` and `shortage`.",
    (Column("id", Id("metric"), "Gives the columns `unit_<id>` and `fixed_<id>`.", required=True),),
    key=("id",),
    lists="metric",
)

PRODUCTS = NetworkTable(
    "products",
    "What flows. Without this table, the products are whatever other rows name.",
    (
        Column("id", Id("product"), "The product.", required=True),
        _NAME,
        _TAGS,
        Column("volume", NOT_NEGATIVE, "The site capacity that one unit takes.", default=1.0),
        Column("weight", NOT_NEGATIVE, "Of one unit, for lanes that count by weight.", default=1.0),
        Column(
            "whole_units",
            Flag(),
            "What is bought, made, moved and delivered is a whole number, each demand and return rounds up, "
            "and a share holds to within one unit.",
        ),
    ),
    key=("id",),
    lists="product",
    implied=True,
)

GROUPS = NetworkTable(
    "groups",
    "Bounds on how many of a group's sites are open.",
    (
        Column("id", Id("group"), "The group.", required=True),
        Column("min_open", COUNT, "The fewest open sites.", not_above="max_open"),
        Column("max_open", COUNT, "The most open sites."),
    ),
    key=("id",),
    lists="group",
    subject="the group {id}",
)

SITES = NetworkTable(
    "sites",
    "Plants, depots and customers. Without this table, the sites are whatever other rows name. With it, a "
    "site need not be listed if it has a lane, and also a demand, a supply or an outlet. "
    "`fixed_*` is charged once if the site is open, and `unit_*` on its throughput.",
    (
        Column("id", Id("site"), "The site.", required=True),
        _NAME,
        _TAGS,
        Column("latitude", Number(least=-90, most=90), "In degrees."),
        Column("longitude", Number(least=-180, most=180), "In degrees."),
        Column("group", Id("group"), "Its group, which also counts as a tag."),
        Column(
            "status",
            Choice(("candidate", "open", "closed")),
            "The plan decides for a candidate. Nothing enters, leaves, is made or is kept "
            "at a site that is not open.",
            default="candidate",
        ),
        Column("capacity", QUANTITY, "The most throughput in a period, by volume."),
        Column(
            "throughput",
            Choice(("outbound", "inbound")),
            "Which lane flows `capacity`, `idle_cost` and `unit_*` apply to.",
            default="outbound",
        ),
        Column(
            "idle_cost",
            QUANTITY,
            "Cost of a unit of unused capacity in a period, while open.",
            adds_to="cost",
        ),
        Column("single_source", Flag(), "All that it receives, over the horizon, comes from one origin."),
    ),
    key=("id",),
    charges=("unit", "fixed"),
    lists="site",
    implied=True,
    is_partial=True,
    subject="the site {id}",
    decides="once",
    plan=(PlanTable("sites", "Every site of a network.", PlannedSiteSchema),),
)

SITE_OPTIONS = NetworkTable(
    "site_options",
    "Sizes to choose from. An open site takes exactly one, and has no `capacity` of its own.",
    (
        _SITE,
        Column("id", Id("option"), "The option.", required=True),
        Column("capacity", QUANTITY, "The site's capacity under this option.", required=True),
    ),
    key=("site", "id"),
    charges=("fixed",),
    subject="the option {id} of {site}",
    decides="once",
)

SUPPLIES = NetworkTable(
    "supplies",
    "Where goods enter. Several rows at one site are separate sources, such as price tiers. "
    "`fixed_*` is charged in each period of use.",
    (
        _SITE,
        _ROW_ID,
        _PRODUCT,
        _PERIOD,
        Column(
            "min_quantity",
            NEED,
            "The least taken in a period, while the site is open.",
            not_above="max_quantity",
        ),
        Column("max_quantity", QUANTITY, "The most taken in a period."),
        Column("tolerance", NOT_NEGATIVE, "The maximum rises by (1 − α) times this."),
        *_LOTS,
    ),
    charges=("unit", "fixed"),
    subject="the supply at {site}",
    decides="each period",
    enters=Goods(at_will=True),
    capped_by="max_quantity",
    period_key=("site", "product", "id"),
    plan=(PlanTable("supplies", "What is taken from each supply.", _ROW_GOODS_LINE),),
)

DEMANDS = NetworkTable(
    "demands",
    "What must be delivered. Rows add up, like order lines.",
    (
        _SITE,
        _ROW_ID,
        _PRODUCT,
        _PERIOD,
        Column("quantity", NEED, "Delivered exactly. Required, unless a price curve stands in for it."),
        Column(
            "shortage_cost",
            QUANTITY,
            "Lets less be delivered, at this cost a unit.",
            adds_to="cost",
            counts_in=SHORTAGE,
        ),
        Column("tolerance", NOT_NEGATIVE, "Up to (1 − α) times this may go undelivered, at no cost."),
        Column("scale", NOT_NEGATIVE, "Price curve: the quantity is scale · price^−elasticity."),
        Column("elasticity", Number(), "Price curve: its exponent."),
        Column("price", Fuzzy(POSITIVE), "Price curve: taken corner by corner. It earns nothing."),
        Column(
            "backorder_cost",
            QUANTITY,
            "Lets it be delivered late, within the horizon, at this cost for each unit and period.",
            adds_to="cost",
            counts_in=LATENESS,
        ),
        Column("max_late_periods", COUNT, "How late it may be."),
        Column("revenue", COEFFICIENT, "Earned for each unit delivered.", adds_to=REVENUE),
    ),
    subject="the demand at {site}",
    decides="each period",
    leaves=Goods(),
    period_key=("site", "product"),
    plan=(
        PlanTable("deliveries", "What each demand gets, by period of delivery.", _ROW_GOODS_LINE),
        PlanTable("shortages", "What each demand goes without, at its `shortage_cost`.", _ROW_GOODS_LINE),
        PlanTable("backorders", "The part of the deliveries that comes late.", BackorderSchema),
    ),
)

LANES = NetworkTable(
    "lanes",
    "Ways to ship. A lane carries nothing, or from `min_quantity` to `max_quantity`. "
    "`fixed_*` is charged in each period of use, or for each vehicle.",
    (
        Column("origin", Id("site"), "Where it starts.", required=True),
        Column(
            "destination",
            Id("site"),
            "Where it ends. At its origin, that is the plant's own market.",
            required=True,
        ),
        Column("mode", Id("mode"), "Tells apart the lanes between two sites."),
        Column("product", Id("product"), "Any product if absent, and the bounds are then on their sum."),
        Column("period", Id("period"), "The period of departure. Every period if absent."),
        Column("min_quantity", NEED, "The least lot.", not_above="max_quantity"),
        Column("max_quantity", QUANTITY, "The most in a period."),
        Column(
            "lead_periods", COUNT, "Periods under way. Nothing may arrive after the horizon.", default=0.0
        ),
        Column(
            "basis",
            Choice(("units", "weight", "volume")),
            "What its `unit_*`, its bounds and `vehicle_capacity` count.",
            default="units",
        ),
        Column("vehicle_capacity", Fuzzy(POSITIVE), "Goods go in a whole number of vehicles of this size."),
    ),
    charges=("unit", "fixed"),
    subject="the lane from {origin} to {destination}",
    decides="each period and product",
    capped_by="max_quantity",
    plan=(
        PlanTable(
            "flows",
            "By period of departure.",
            Quantities("Flow", ("origin", "destination", "mode", "product")),
        ),
        PlanTable("vehicles", "By period of departure.", VehiclesSchema),
    ),
)

DISTANCES = NetworkTable(
    "distances",
    "In place of the great circle. A row holds both ways, unless the way back has its own.",
    (
        Column("origin", Id("site"), "One site.", required=True),
        Column("destination", Id("site"), "The other.", required=True),
        Column("distance", NOT_NEGATIVE, "In the unit of `geography`. No detour is added.", required=True),
    ),
    key=("origin", "destination"),
)

RATES = NetworkTable(
    "rates",
    "Each makes lanes, from each origin to each other destination. A row of `lanes` replaces all that they "
    "would make for its origin, destination and mode.",
    (
        Column("origin", Id(CHOICE), "A site's id, or a tag.", required=True),
        Column("destination", Id(CHOICE), "A site's id, or a tag.", required=True),
        Column("product", Id(CHOICE), "A product's id, or a tag, which makes a lane for each product."),
        Column("min_distance", NOT_NEGATIVE, "Only pairs that lie farther apart than this."),
        Column("max_distance", NOT_NEGATIVE, "Only pairs that lie at most this far apart."),
        Column(
            "nearest",
            Number(least=1, whole=True),
            "Of those, only so many origins for each destination. Ties go to the site listed first.",
        ),
        *(column for column in LANES.columns if column.name not in ("origin", "destination", "product")),
    ),
    charges=("unit", "fixed", "unit_per_distance", "fixed_per_distance"),
    makes="lanes",
)

RECIPES = NetworkTable(
    "recipes",
    "One row for each ingredient or output of a run: production, inspection, disassembly, repair.",
    (
        Column("recipe", Id("recipe"), "The recipe.", required=True),
        Column("product", Id("product"), "The ingredient or output.", required=True),
        Column("consumes", POSITIVE, "Units used by one run. Give this or `produces`."),
        Column("produces", POSITIVE, "Units made by one run."),
    ),
    lists="recipe",
)

MACHINES = NetworkTable(
    "machines",
    "Technologies. The plan buys a whole number of each for the horizon, at `fixed_*` apiece.",
    (
        _SITE,
        Column("id", Id("machine"), "The machine.", required=True),
        Column("hours", QUANTITY, "What one machine offers in a period.", required=True),
        Column(
            "installed",
            COUNT,
            "Machines that are there already, at no charge.",
            default=0.0,
            not_above="max_count",
        ),
        Column("max_count", COUNT, "The most machines, the installed ones included."),
        Column("overtime_hours", QUANTITY, "What one machine may offer in a period beyond `hours`."),
        Column("overtime_cost", QUANTITY, "The cost of such an hour.", adds_to="cost"),
    ),
    key=("site", "id"),
    charges=("fixed",),
    lists="machine",
    subject="the machine {id} at {site}",
    decides="once",
    capped_by="max_count",
    plan=(
        PlanTable("machines", "Machines at each site.", MachineCountSchema),
        PlanTable("machine_hours", "Their load in each period.", MachineHoursSchema),
    ),
)

PROCESSES = NetworkTable(
    "processes",
    "A site can run a recipe. `unit_*` is charged for each run, and `fixed_*` in each period of use. "
    "Two rows for one recipe are alternatives.",
    (
        _SITE,
        Column("recipe", Id("recipe"), "The recipe.", required=True),
        _ROW_ID,
        _PERIOD,
        Column("machine", Id("machine"), "The machine of this site that it runs on."),
        Column("hours", QUANTITY, "The machine's hours that one run takes."),
        Column("setup_hours", QUANTITY, "The machine's hours that a set-up takes, in each period of use."),
        Column(
            "min_quantity",
            NEED,
            "The fewest runs in a period in which it can start, while the site is open: a firm order.",
            not_above="max_quantity",
        ),
        Column("max_quantity", QUANTITY, "The most runs in a period."),
        *_LOTS,
        Column(
            "lead_periods",
            COUNT,
            "Outputs appear this long after ingredients and hours are taken, and within the horizon.",
            default=0.0,
        ),
        Column(
            "share",
            Fuzzy(LEVEL),
            "Of all that the site's processes consume of the recipe's one ingredient in a period, "
            "this process takes that fraction.",
        ),
    ),
    charges=("unit", "fixed"),
    subject="the process {recipe} at {site}",
    decides="each period",
    enters=Goods("recipe"),
    leaves=Goods("recipe"),
    capped_by="max_quantity",
    period_key=("site", "recipe", "id"),
    plan=(
        PlanTable(
            "processes",
            "Runs of each process, by period of their start.",
            Quantities("ProcessRuns", ("site", "id", "recipe", "machine")),
        ),
    ),
)

ROUTINGS = NetworkTable(
    "routings",
    "Further machines that every process of a site and recipe takes too.",
    (
        _SITE,
        Column("recipe", Id("recipe"), "The recipe.", required=True),
        Column("machine", Id("machine"), "A machine of this site.", required=True),
        Column("hours", QUANTITY, "Its hours that one run takes.", required=True),
        Column("setup_hours", QUANTITY, "Its hours that a set-up takes, in each period of use."),
    ),
    key=("site", "recipe", "machine"),
)

CALENDAR = NetworkTable(
    "calendar",
    "Holidays, maintenance and extra shifts.",
    (
        _SITE,
        Column("machine", Id("machine"), "Without one, the row is about the site's capacity."),
        Column("period", Id("period"), "The period.", required=True),
        Column(
            "availability",
            NOT_NEGATIVE,
            "A factor on the machine's hours and overtime, or on the capacity. 0 is a shutdown.",
            required=True,
        ),
    ),
    key=("site", "machine", "period"),
    subject="the calendar at {site}",
)

RETURNS = NetworkTable(
    "returns",
    "What comes back from deliveries, and must go somewhere. What falls after the horizon is dropped.",
    (
        _SITE,
        Column("product", Id("product"), "The product delivered.", required=True),
        Column("returned_as", Id("product"), "The product that appears at the site.", required=True),
        Column("rate", QUANTITY, "Units returned for each unit delivered.", required=True),
        Column("lag", COUNT, "Periods from delivery to return.", default=0.0),
    ),
    key=("site", "product", "returned_as", "lag"),
    subject="the returns at {site}",
    decides="each period",
    enters=Goods("returned_as"),
    plan=(PlanTable("returns", "What comes back, by period of arrival.", _GOODS_LINE),),
)

OUTLETS = NetworkTable(
    "outlets",
    "Where goods may leave: scrap buyers, recyclers, landfill.",
    (
        _SITE,
        _ROW_ID,
        _PRODUCT,
        _PERIOD,
        Column("max_quantity", QUANTITY, "The most taken in a period."),
        Column("price", COEFFICIENT, "Subtracted from `cost` for each unit.", subtracts_from="cost"),
    ),
    charges=("unit",),
    subject="the outlet at {site}",
    decides="each period",
    leaves=Goods(at_will=True),
    capped_by="max_quantity",
    period_key=("site", "product", "id"),
    plan=(PlanTable("outlets", "What leaves through each outlet.", _ROW_GOODS_LINE),),
)

STORAGE = NetworkTable(
    "storage",
    "Stock at each period's end. Without a row, nothing is carried over.",
    (
        _SITE,
        _PRODUCT,
        Column("initial", NEED.corner, "Stock before the first period.", default=0.0),
        Column("min_quantity", NEED, "The least stock, while the site is open.", not_above="max_quantity"),
        Column("max_quantity", QUANTITY, "The most stock."),
        Column(
            "final",
            NEED,
            "The least stock after the last period, while the site is open.",
            not_above="max_quantity",
        ),
        Column(
            "safety_stock", NEED, "The stock to aim for, while the site is open.", not_above="max_quantity"
        ),
        Column("safety_cost", QUANTITY, "For each unit below it at a period's end.", adds_to="cost"),
    ),
    key=("site", "product"),
    charges=("unit",),
    subject="the stock at {site}",
    decides="each period",
    enters=Goods(only_with="initial"),
    leaves=Goods(),
    capped_by="max_quantity",
    plan=(
        PlanTable("storage", "Stock at each period's end.", _GOODS_LINE),
        PlanTable("stock_shortfalls", "How far it is below `safety_stock`.", _GOODS_LINE),
    ),
)

CONSTRAINTS = NetworkTable(
    "constraints",
    "Business rules: bounds on a sum of the plan's quantities.",
    (
        Column(
            "of",
            Choice(
                (
                    "flows",
                    "supplies",
                    "processes",
                    "storage",
                    "deliveries",
                    "outlets",
                    "open_sites",
                    "sources",
                )
            ),
            "What is summed. `open_sites` counts sites, and makes each a decision. "
            "`sources` counts the origins of flows, and takes only `max`.",
            required=True,
        ),
        Column("id", Id("constraint"), "Names it in plans and diagnoses.", is_descriptive=True),
        Column("site", Id(CHOICE), "An id or a tag. Not for flows and sources."),
        Column("origin", Id(CHOICE), "An id or a tag."),
        Column("destination", Id(CHOICE), "An id or a tag."),
        Column("product", Id(CHOICE), "An id or a tag."),
        Column("mode", Id("mode"), "Only flows of this mode."),
        Column("recipe", Id("recipe"), "Only processes of this recipe."),
        Column("max_distance", NOT_NEGATIVE, "Only flows that go at most this far."),
        Column("period", Id("period"), "It holds in each period if absent. Flows count by departure."),
        Column("horizon", Flag(), "It holds for the sum of all periods."),
        Column(
            "each",
            Tags(Choice(("site", "origin", "destination", "product"))),
            "It holds for each id, or combination, that these columns name.",
        ),
        Column("basis", Choice(("units", "weight", "volume")), "What is counted.", default="units"),
        Column(
            "min", QUANTITY, "The least sum. On one site, it holds only while that is open.", not_above="max"
        ),
        Column("max", QUANTITY, "The greatest sum."),
        Column("min_share", LEVEL, "The least share of the whole.", not_above="max_share"),
        Column("max_share", LEVEL, "The greatest share."),
        Column("max_mean_distance", NOT_NEGATIVE, "Of the chosen flows, weighted by quantity."),
        Column(
            "penalty",
            QUANTITY,
            "Makes it soft: the cost of each unit, or unit × distance, by which it is missed.",
            adds_to="cost",
        ),
    ),
    plan=(PlanTable("constraints", "Each constraint, for each of its ids and periods.", ConstraintSchema),),
)

TABLES = tuple(declared for declared in globals().values() if isinstance(declared, NetworkTable))

# A plan starts with what a planner looks at first. Its other tables follow as they are declared.
_LEADING = ("sites", "flows", "supplies", "deliveries", "shortages", "processes")
_DECLARED = {planned.name: (planned, table) for table in TABLES for planned in table.plan}
PLAN_TABLES = {name: _DECLARED[name] for name in (*_LEADING, *_DECLARED)}
"""By name: each of a plan's tables, and the request's table behind it."""
