"""CBC, as suits a program's shape. No one setting wins everywhere, so a quick way is tried first."""

import time
from dataclasses import replace

from engine.search.design import search_designs
from engine.search.design.links import Links
from engine.solvers.cbc import Warm, branch_and_cut, solve_linear
from engine.solvers.interface import Answer, Effort, Program, Status

warm = Warm

# On small programs, cuts and heuristics cost several times what they save.
_PLAIN = {"cuts": "off", "heur": "off", "trustPseudocosts": "1", "strongBranching": "2"}
_PLAIN_SECONDS = 0.5
_MOST_FAILURES = 2


def solve(program: Program, effort: Effort) -> Answer:
    if not program.integer.any():
        return solve_linear(program, effort)
    if effort.careful:
        return branch_and_cut(program, effort, {"cuts": "off"})
    began, links = time.monotonic(), Links.if_worthwhile(program)
    way = "design" if links else "plain"
    if effort.trials[way] >= _MOST_FAILURES and not links:
        return branch_and_cut(program, effort, {})
    if links:
        proves = effort.trials[way] < _MOST_FAILURES and links.has_few_switches(len(program.lower))
        first, program = search_designs(program, links, Warm, effort, proves)
    else:
        brief = replace(effort, seconds=min(effort.seconds, _PLAIN_SECONDS), gap=effort.quick_gap)
        first = branch_and_cut(program, brief, _PLAIN)
    spent = time.monotonic() - began
    rest = replace(
        effort,
        seconds=effort.seconds - spent,
        share=effort.share - spent,
        start=effort.start if first.values is None else first.values,
    )
    if first.is_proven:
        effort.trials[way] = 0
    if first.is_proven or rest.time_limit <= 0.01 or effort.is_stopped():
        return first
    effort.trials[way] += 1
    effort.on_progress(first)
    return _better(program, first, branch_and_cut(program, rest, {}))


def _better(program: Program, first: Answer, second: Answer) -> Answer:
    bound = max((answer.bound for answer in (first, second) if answer.bound is not None), default=None)
    if first.values is None:
        return replace(second, bound=bound)
    if second.values is None:
        return replace(first, bound=bound)
    before, after = program.objective @ first.values, program.objective @ second.values
    if after > before + 1e-7 * abs(before):
        return Answer(Status.FEASIBLE, first.values, first.bound)
    return replace(second, bound=bound)
