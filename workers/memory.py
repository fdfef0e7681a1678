"""Sets the garbage collector up for a process that forks, and that reads large requests."""

import gc


def prepare_to_fork() -> None:
    # The collector would copy into each fork what is loaded by now.
    gc.freeze()
    # At its usual pace it would walk a large request's rows over and over while they are parsed.
    gc.set_threshold(100_000, 20, 100)
