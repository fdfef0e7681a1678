"""What several commands take."""

from pathlib import Path

import click
from sqlalchemy import URL

from schemas.settings import Settings
from store.database import Database
from store.migrate import migrate

data_dir = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path, resolve_path=True),
    default="lanewise-data",
    envvar="LANEWISE_DATA_DIR",
    show_default=True,
    help="Holds the SQLite database, unless LANEWISE_DATABASE_URL names another.",
)


def database_url(settings: Settings, folder: Path) -> str:
    if settings.database_url:
        return settings.database_url
    make_folder(folder)
    return URL.create("sqlite", database=str(folder / "lanewise.db")).render_as_string()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise click.ClickException(f"Cannot make the data folder {folder}: {error.strerror}.") from None


def database(data_dir: Path) -> Database:
    return migrated(database_url(Settings.from_environment(), data_dir))


def migrated(url: str) -> Database:
    migrate(opened := Database(url))
    return opened
