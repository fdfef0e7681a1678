import pytest

from tests.support.solving import example, network, relaxed, run, solve


def changes(document, solver, kind="relaxations"):
    solved = run(document, solver)
    assert solved["outcome"] == "infeasible"
    listed = solved["diagnosis"][kind]
    assert run(relaxed(document, listed), solver)["outcome"] == "optimal"
    return {(r["pointer"], r["direction"]): r["by"] for r in listed}


def served_by(*lanes, **tables):
    tables = {
        "supplies": [{"site": origin} for origin in "ab"],
        "demands": [{"site": "c", "quantity": 100}],
    } | tables
    return network(lanes=[{"destination": "c", "unit_cost": 1} | lane for lane in lanes], **tables)


def test_the_sentence_says_which_limit_where_when_and_by_how_much():
    demands = [
        {"site": "c", "period": "May", "quantity": 10},
        {"site": "c", "period": "June", "quantity": [80, 100]},
    ]
    document = served_by(
        {"origin": "a", "mode": "rail", "max_quantity": 65}, periods=["May", "June"], demands=demands
    )
    assert run(document)["diagnosis"]["message"] == (
        "No plan meets every requirement at α = 0.5. Raise the maximum of the lane from "
        '"a" to "c" (mode "rail") in period "June" by 25, from 65 to 90.'
    )


def test_many_changes_are_summed_up():
    message = solve(example("bottling-as-printed"))["runs"][0]["diagnosis"]["message"]
    assert "raise `capacity` in `sites` by 130" in message
    assert "raise `max_quantity` in `outlets` by 257" in message


def test_a_lot_gives_way_before_a_customer(solver):
    document = served_by({"origin": "a", "min_quantity": 130})
    assert changes(document, solver) == {("/problem/lanes/0/min_quantity", "lower"): 30}


def test_a_limit_is_raised(solver):
    document = served_by({"origin": "a"}) | {"limits": [{"metric": "cost", "max": 60}]}
    assert changes(document, solver) == {("/limits/0/max", "raise"): 40}


def test_a_group_lets_one_more_site_open(solver):
    sites = [{"id": site, "group": "plants", "capacity": 60} for site in "ab"] + [{"id": "c"}]
    document = served_by(
        {"origin": "a"}, {"origin": "b"}, sites=sites, groups=[{"id": "plants", "max_open": 1}]
    )
    assert changes(document, solver) == {("/problem/groups/0/max_open", "raise"): 1}


def test_single_sourcing_is_offered_as_the_alternative(solver):
    sites = [{"id": "a", "capacity": 70}, {"id": "b", "capacity": 60}, {"id": "c", "single_source": True}]
    document = served_by({"origin": "a"}, {"origin": "b"}, sites=sites)
    assert changes(document, solver) == {("/problem/sites/0/capacity", "raise"): 30}
    assert changes(document, solver, "alternatives") == {("/problem/sites/2/single_source", "raise"): None}


def test_opening_a_closed_site_is_offered_as_the_alternative(solver):
    document = served_by({"origin": "a"}, sites=[{"id": "a", "status": "closed"}, {"id": "b"}, {"id": "c"}])
    assert changes(document, solver) == {("/problem/demands/0/quantity", "lower"): 100}
    assert changes(document, solver, "alternatives") == {("/problem/sites/0/status", "raise"): None}


def test_stock_with_nowhere_to_be_gets_room(solver):
    document = network(storage=[{"site": "a", "initial": 50, "max_quantity": 20}])
    assert changes(document, solver) == {("/problem/storage/0/max_quantity", "raise"): 30}


@pytest.mark.parametrize(
    ("variable", "constraint", "expected"),
    [
        ({"max": 4}, {"sense": ">=", "rhs": 14}, {("/problem/variables/0/max", "raise"): 3}),
        ({"kind": "binary"}, {"sense": ">=", "rhs": 14}, {("/problem/constraints/0/rhs", "lower"): 12}),
        ({"kind": "integer"}, {"sense": "=", "rhs": 7}, {("/problem/constraints/0/rhs", "raise"): 1}),
        ({"min": 5}, {"sense": "<=", "rhs": 3}, {("/problem/constraints/0/rhs", "raise"): 7}),
    ],
)
def test_a_linear_problem_is_diagnosed(solver, variable, constraint, expected):
    problem = {
        "type": "linear",
        "variables": [{"id": "x"} | variable],
        "constraints": [{"id": "c", "terms": {"x": 2}} | constraint],
        "metrics": [{"id": "m", "terms": {"x": 1}}],
    }
    assert changes({"problem": problem}, solver) == expected
