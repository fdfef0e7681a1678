"""The API without a service: no port and no broker, and jobs that last as long as this process."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from pathlib import Path

from lanewise import full_package
from lanewise.connection import Call, Reply, Transport
from lanewise.errors import LanewiseError


@cache
def without_service() -> Transport:
    if not (folder := full_package.root()):
        raise LanewiseError(
            "Give the service's `url`, or set LANEWISE_URL. To solve without one, install the full package "
            "`lanewise` in place of `lanewise-client`."
        )
    if full_package.are_names_ours(folder):
        answer = import_module("service.local").LocalApi().answer
        return lambda call: answer(*call[:4])
    return _through_helper(folder)


def _through_helper(folder: Path) -> Transport:
    """One process cannot have two modules of one name."""
    helper = subprocess.Popen(
        [sys.executable, "-P", "-m", "service.local"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | full_package.environment(folder),
        start_new_session=True,
    )
    # On a thread, so that Ctrl-C never leaves half an answer in the pipe.
    line = ThreadPoolExecutor(1)

    def exchange(call: Call) -> Reply:
        assert helper.stdin
        assert helper.stdout
        try:
            pickle.dump(tuple(call[:4]), helper.stdin)
            helper.stdin.flush()
            reply: Reply = pickle.load(helper.stdout)
        except (EOFError, OSError):
            raise LanewiseError("The process that solves has ended, and its jobs with it.") from None
        return reply

    return lambda call: line.submit(exchange, call).result()
