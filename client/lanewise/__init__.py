"""Plans supply chains with Lanewise: tables in, verified plans out."""

from lanewise.callbacks import verify_callback
from lanewise.client import Client, solve
from lanewise.errors import (
    DoubtWarning,
    Fault,
    JobFailedError,
    LanewiseError,
    NoPlanError,
    RefusedError,
    ServiceError,
    SignatureError,
)
from lanewise.job import Job
from lanewise.plan import Difference, Plan
from lanewise.result import Result

__all__ = [
    "Client",
    "Difference",
    "DoubtWarning",
    "Fault",
    "Job",
    "JobFailedError",
    "LanewiseError",
    "NoPlanError",
    "Plan",
    "RefusedError",
    "Result",
    "ServiceError",
    "SignatureError",
    "solve",
    "verify_callback",
]
