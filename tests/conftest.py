import os
from contextlib import ExitStack, closing

import pytest
from hypothesis import settings

from engine.search.board import Board
from tests.support import servers

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def false_bounds(monkeypatch):
    """In service, a stage whose bound lies above a plan is only discredited. Here it fails the test."""
    found, discredit = [], Board._discredit

    def noted(board, source, bound, is_solver):
        # A smaller board takes its numbers for easy ones, as nothing that it claims is passed on.
        found.extend([source] * (board.is_logged and not is_solver))
        discredit(board, source, bound, is_solver)

    monkeypatch.setattr(Board, "_discredit", noted)
    yield found
    assert not found


@pytest.fixture(params=["auto", "cbc", "highs"])
def solver(request):
    return request.param


@pytest.fixture(scope="session")
def postgresql():
    with closing(servers.PostgreSQL()) as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/lanewise.db"
    return request.getfixturevalue("postgresql").new_database()


@pytest.fixture
def started():
    """Takes a server, and ends it with the test."""
    with ExitStack() as stack:
        yield lambda server: stack.enter_context(closing(server))


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """`lanewise serve`, shared by the tests that do it no harm."""
    with ExitStack() as stack:
        chosen = {"max_body_bytes": 2**21}
        if os.environ.get("TEST_REDIS_SERVER"):
            chosen["broker_url"] = stack.enter_context(closing(servers.Redis())).url
        yield stack.enter_context(closing(servers.serve(tmp_path_factory.mktemp("service"), **chosen)))
