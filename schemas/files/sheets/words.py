"""People's own words for tables and columns. A word is here only if it has one sensible meaning."""

from collections.abc import Iterator

from schemas.files.sheet import squashed

ADDS = "+"
"""In front of a charge, it says that the numbers come on top of others."""
MAIN_COLUMNS = {
    "demands": "quantity",
    "supplies": "max_quantity",
    "lanes": "unit_cost",
    "distances": "distance",
}
"""What a table's numbers are, if nothing says otherwise."""


def _words(listed: str) -> frozenset[str]:
    return frozenset(map(squashed, listed.split(",")))


SUPPLIERS = _words("supplier, vendor, mine, source")
PLANTS = _words("plant, factory, mill, manufacturer")
DEPOTS = _words("warehouse, depot, dc, distribution center, distribution centre, hub")
CUSTOMERS = _words("customer, client, market, store, shop, retailer, consumer, sold to")
CHAIN = (SUPPLIERS, PLANTS, DEPOTS, CUSTOMERS)
"""In the order in which goods pass."""
FROM = _words("origin, from, ship from, orig, start")
TO = _words("destination, to, ship to, dest, target, sink")
FREIGHT = _words("freight, transport, transportation, shipping, haulage")
_SURCHARGES = _words("duty, import duty, custom, customs duty, toll, surcharge, insurance")
_PLACES = _words("site, location, facility, node")
_VAGUE_PLACES = _words("place, city, town, country, region, name")
_PRODUCTS = _words("product, item, sku, material, article, part")
_PERIODS = _words("period, week, month, date, day, quarter, delivery date, due date")
_DEMAND = _words("demand, quantity, qty, units, forecast, requirement, order quantity, order qty, demand qty")
_SUPPLY = _words("capacity, supply, available, availability, max supply, max capacity, production capacity")
_COST = _words("cost, unit cost, variable cost")
_CO2 = _words("co2, co2e, emission, co2 emission")
_STOCK = _words("stock, inventory, on hand, stock on hand, opening stock, initial stock, initial inventory")
_FIXED = _words("fixed cost, opening cost, rent")
NOTES = _words("note, comment, remark, description, readme, instruction, about, cover")
"""Columns and sheets that are for people alone."""

_EVERYWHERE = {
    "product": _PRODUCTS,
    "period": _PERIODS,
    "latitude": _words("lat"),
    "longitude": _words("lon, lng, long"),
}
COLUMNS: dict[str, dict[str, frozenset[str]]] = {
    "demands": {
        "site": CUSTOMERS | TO | _PLACES,
        "quantity": _DEMAND,
        "shortage_cost": _words("penalty, penalty cost, shortage penalty, lost sales cost"),
    },
    "supplies": {
        "site": SUPPLIERS | PLANTS | FROM | _PLACES,
        "max_quantity": _SUPPLY | _words("max, maximum, quantity, qty"),
        "min_quantity": _words("min, minimum"),
        "unit_cost": _COST | _words("price, unit price, production cost, purchase price, purchase cost"),
        "unit_co2": _CO2,
    },
    "lanes": {
        "origin": FROM | _words("source"),
        "destination": TO,
        "mode": _words("transport mode, mode of transport"),
        "unit_cost": _COST | {word + end for word in FREIGHT for end in ("", "cost", "rate")},
        "+unit_cost": _SURCHARGES,
        "unit_co2": _CO2,
        "max_quantity": _words("capacity, max, maximum"),
        "min_quantity": _words("min, minimum"),
    },
    "sites": {
        "id": _PLACES.union(*CHAIN),
        "fixed_cost": _FIXED,
        "unit_cost": _words("variable cost, handling cost, handling"),
        "capacity": _words("max capacity, max throughput"),
    },
    "storage": {
        "site": _PLACES | DEPOTS | PLANTS,
        "initial": _STOCK,
        "unit_cost": _words("holding cost, storage cost, carrying cost"),
        "max_quantity": _words("capacity, max stock"),
        "min_quantity": _words("min stock"),
    },
    "distances": {"origin": FROM, "destination": TO, "distance": _words("km, miles, mileage")},
    "rates": {"origin": FROM, "destination": TO},
    "products": {"id": _PRODUCTS},
    "periods": {"id": _PERIODS},
    "scenarios": {
        "name": _words("scenario"),
        "scale": _words("factor, multiplier"),
        "set": _words("value"),
        "probability": _words("prob, likelihood, chance"),
    },
}
LAST_RESORTS = {
    "demands": {"site": _VAGUE_PLACES | DEPOTS | PLANTS},
    "supplies": {"site": _VAGUE_PLACES | DEPOTS},
    "sites": {"id": _VAGUE_PLACES},
}
"""These name a required column only where no better word does."""

# Each gives a table, and perhaps the column that its numbers fill.
_SHEETS = {
    ("demands", None): CUSTOMERS
    | _words("demand, order, order line, sales order, forecast, customer demand"),
    ("supplies", None): SUPPLIERS | PLANTS | _words("supply, plant capacity, capacity"),
    ("sites", None): _PLACES | DEPOTS,
    ("sites", "fixed_cost"): _FIXED,
    ("lanes", None): _words("lane, route, arc"),
    ("lanes", "unit_cost"): COLUMNS["lanes"]["unit_cost"] - {"variablecost"}
    | _words("cost matrix, freight matrix, lane cost"),
    ("lanes", "+unit_cost"): _SURCHARGES,
    ("lanes", "unit_co2"): _CO2,
    ("storage", None): _STOCK,
    ("products", None): _PRODUCTS,
    ("periods", None): _words("period, week, month"),
    ("scenarios", None): _words("scenario, what if"),
}


def forms(text: str) -> Iterator[str]:
    """Squashed, and then in the singular."""
    yield (word := squashed(text))
    if word.endswith("s"):
        yield word[:-3] + "y" if word.endswith("ies") else word[:-1]


def is_among(text: str, words: frozenset[str]) -> bool:
    return any(form in words for form in forms(text))


def columns_of(table: str) -> dict[str, frozenset[str]]:
    return _EVERYWHERE | COLUMNS.get(table, {})


def sheet_meaning(name: str) -> tuple[str, str | None] | None:
    return next((meaning for meaning, words in _SHEETS.items() if is_among(name, words)), None)


EVERY_COLUMN_WORD = frozenset[str]().union(*CHAIN, *(w for t in COLUMNS for w in columns_of(t).values()))
