import pytest

from store.database import Database
from store.migrate import migrate


@pytest.fixture
def database(database_url):
    migrate(database := Database(database_url))
    yield database
    database.engine.dispose()
