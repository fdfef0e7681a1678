"""The methods, by their type. Each takes a question and its own options, and yields what it finds."""

from collections.abc import Callable
from typing import Any

from engine.methods.compromise import compromise
from engine.methods.differential_evolution import differential_evolution
from engine.methods.epsilon_constraint import epsilon_constraint
from engine.methods.lexicographic import lexicographic
from engine.methods.question import Findings, Question
from engine.methods.two_phase import two_phase

METHODS: dict[str, Callable[[Question, Any], Findings]] = {
    method.__name__: method
    for method in (compromise, differential_evolution, epsilon_constraint, lexicographic, two_phase)
}
