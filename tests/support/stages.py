"""Forces stages of the search on models of any size."""

from dataclasses import replace

from engine.search import schedule
from engine.search.schedule import Stage

BY_NAME = {stage.run.__name__: stage for stage in reversed(schedule.STAGES)}


def forced(*names, turns=1):
    """So many turns for each of these stages in turn, wherever it can work."""

    def entry(name):
        run, applies = BY_NAME[name].run, BY_NAME[name].applies
        return Stage(
            run,
            applies,
            lambda board: board.turns_of(run) < turns,
            min(BY_NAME[name].seconds, 0.2),
            is_alone=True,
        )

    return tuple(entry(name) for name in names for _ in range(turns))


def only(monkeypatch, *names, turns=1):
    """The smaller boards that they set up get the whole search."""
    others = [
        replace(s, suits=lambda board, s=s: not board.is_logged and s.suits(board)) for s in schedule.STAGES
    ]
    own = [
        replace(s, suits=lambda board, s=s: board.is_logged and s.suits(board))
        for s in forced(*names, turns=turns)
    ]
    monkeypatch.setattr(schedule, "STAGES", (*own, *others))


def first(monkeypatch, *names):
    """Each of them until it is done, and then the rest of the search."""
    own = [Stage(BY_NAME[name].run, BY_NAME[name].applies, is_alone=True) for name in names]
    monkeypatch.setattr(schedule, "STAGES", (*own, *schedule.STAGES))


def without(monkeypatch, *names):
    monkeypatch.setattr(schedule, "STAGES", tuple(s for s in schedule.STAGES if s.run.__name__ not in names))
