"""How far a job has come, in a terminal or a notebook."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Show = Callable[[int, int], None]
"""Takes the runs done and the plans found."""


@contextmanager
def progress_bar(runs: int, is_wanted: bool = True) -> Iterator[Show]:
    """It shows nothing in a log file."""
    began, in_notebook = time.monotonic(), "ipykernel" in sys.modules
    if not is_wanted or not (in_notebook or (sys.stderr and sys.stderr.isatty())):
        yield lambda done, plans: None
    elif in_notebook:
        # One line that overwrites itself needs no widgets.
        def show(done: int, plans: int) -> None:
            line = f"{done} of {runs} runs done, plans found: {plans:,}, {time.monotonic() - began:.0f} s"
            print(f"\r{line:60}", end="", flush=True)

        yield show
        print()
    else:
        from rich import progress as bars
        from rich.console import Console

        words = bars.TextColumn("runs, {task.description}")
        columns = (
            bars.SpinnerColumn(),
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            words,
            bars.TimeElapsedColumn(),
        )
        with bars.Progress(*columns, console=Console(stderr=True), transient=True) as shown:
            bar = shown.add_task("no plan yet", total=runs)
            yield lambda done, plans: shown.update(bar, completed=done, description=f"plans found: {plans:,}")
