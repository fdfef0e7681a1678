"""Shares time among alternatives by what each has lately gained, as a bandit does."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

Key = TypeVar("Key")
# Of what is remembered, this much is left after each turn.
_MEMORY = 0.8


@dataclass
class Share:
    least: float = 0.1
    """Its weight while it gains nothing. The one that gains fastest has 1 more."""
    due: float = 0.0
    """Its time so far, each second divided by the weight that it then had."""
    turns: int = 0
    running: int = 0
    gain: float = 0.0
    seconds: float = 1e-9

    def begin(self) -> None:
        self.turns += 1
        self.running += 1

    def end(self, seconds: float, gain: float, rivals: Mapping[Key, "Share"]) -> None:
        self.running -= 1
        self.gain, self.seconds = _MEMORY * self.gain + gain, _MEMORY * self.seconds + seconds
        fastest = max(share.gain / share.seconds for share in rivals.values())
        self.due += seconds / (self.least + (self.gain / self.seconds / fastest if fastest else 0))


def next_due(shares: Mapping[Key, Share]) -> Key:
    """Each has a first turn, in the order given. Then the one whose time is least goes next."""
    key = min(shares, key=lambda own: (shares[own].turns > 0, shares[own].due))
    if not shares[key].turns:
        # One that joins late has no claim to the time before.
        shares[key].due = min((share.due for share in shares.values() if share.turns), default=0.0)
    return key
