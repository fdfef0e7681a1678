"""Why the store cannot be used."""


class UnavailableError(Exception):
    """The database is down, full or too busy. The transaction may be tried again."""


class NewerDatabaseError(Exception):
    """A later version of Lanewise has migrated this database."""


class HarmfulMigrationError(Exception):
    """A migration lost something, and was rolled back."""
