"""PuLP 2 and 3, whose rows and variables are Python objects that belong to no one problem."""

from __future__ import annotations

from sys import _getframe
from threading import local
from typing import Any

from ..hooks import Arguments, Ending, Keywords, after, after_each, around, attempt
from ..marks import LOWER_PLACE, PLACE, UPPER_PLACE, mark, marked
from ..model import Columns, Model, Objective, OrderedSet, Row, Variable, or_infinite, sides
from ..places import Place, here, place_of
from ..solves import Verdict, hook_solve, is_solving
from . import pulp4
from .pulp4 import MAXIMISE, NAME, SENSES, is_relaxed, own_name

__all__ = ["NAME", "install"]

# What PuLP puts into an objective that has no variables.
DUMMY = "__dummy"
# LpSolutionOptimal and LpSolutionIntegerFeasible.
WITH_SOLUTION = (1, 2)


class Batch(local):
    """The place of the variables that one call is making, which is then looked for only once."""

    place: Place | None = None


batch = Batch()


def install(pulp: Any) -> None:
    if hasattr(pulp.LpProblem, "toRustModel"):
        pulp4.install(pulp)
        return

    def judge(status: int, problem: Any, *_: Any, **__: Any) -> Verdict:
        last = status[-1] if isinstance(status, list) else problem.status
        return pulp.LpStatus.get(last, str(last)), last == pulp.LpStatusOptimal and problem.sol_status in WITH_SOLUTION

    after_each(pulp.LpConstraint, "__init__", note_row)
    after(pulp.LpConstraint, "copy", lambda copy, original: mark(copy, marked(original)))
    after_each(pulp.LpVariable, "__init__", note_variable)
    around(pulp.LpVariable, "dicts dict matrix", begin_batch)
    around(pulp.LpProblem, "add_variable_dicts add_variable_dict add_variable_matrix", begin_batch)
    pulp.LpVariable.lowBound = WatchedBound("lowBound", LOWER_PLACE)
    pulp.LpVariable.upBound = WatchedBound("upBound", UPPER_PLACE)
    hook_solve(pulp.LpProblem, "solve resolve sequentialSolve", NAME, read, judge)
    hook_solve(
        pulp.LpSolver,
        "solve",
        NAME,
        lambda solver, lp: read(lp, solver),
        lambda status, _solver, lp: judge(status, lp),
    )


def note_row(arguments: Arguments, _keywords: Keywords) -> None:
    setattr(arguments[0], PLACE, here())


def note_variable(arguments: Arguments, _keywords: Keywords) -> None:
    setattr(arguments[0], PLACE, batch.place or here())


def begin_batch(*_: Any, **__: Any) -> Ending | None:
    if batch.place:
        return None
    batch.place = here()
    return lambda _result, _error: setattr(batch, "place", None)


class WatchedBound:
    """Having no `__get__`, it leaves reading a bound to the variable's own dictionary."""

    def __init__(self, name: str, key: str) -> None:
        self.name = name
        self.key = key

    def __set__(self, variable: Any, bound: object) -> None:
        attributes = variable.__dict__
        attributes[self.name] = bound
        if PLACE in attributes and not is_solving():
            attributes[self.key] = attempt(place_of, _getframe(1))


def read(problem: Any, solver: Any = None, *_: Any, **__: Any) -> Model:
    model = Model()
    columns = Columns()
    # PuLP 3.3 warns of `constraints`.
    constraints = vars(problem).get("_constraints", vars(problem).get("constraints"))
    for name, constraint in constraints.items():
        terms = getattr(constraint, "expr", constraint)
        lower, upper = sides(SENSES[constraint.sense], -constraint.constant)
        model.rows.append(
            Row(own_name(name), columns.of(terms), list(terms.values()), lower, upper, marked(constraint))
        )
    for size, sets in ((1, problem.sos1), (2, problem.sos2)):
        for members in sets.values():
            model.sets.append(OrderedSet(None, size, columns.of(members), list(members.values()), None))

    objective = problem.objective
    costs = {variable: cost for variable, cost in costs_of(objective).items() if variable.name != DUMMY}
    constant = getattr(objective, "constant", 0)
    model.objective = Objective(columns.of(costs), list(costs.values()), constant, problem.sense == MAXIMISE)
    model.variables = [read_variable(variable) for variable in columns.variables]
    if is_relaxed(problem, solver):
        model.relax()
    return model


def costs_of(objective: Any) -> dict[Any, float]:
    if objective is None:
        return {}
    # `setObjective` also takes a bare variable.
    return objective if isinstance(objective, dict) else {objective: 1}


def read_variable(variable: Any) -> Variable:
    return Variable(
        variable.name,
        *or_infinite(variable.lowBound, variable.upBound),
        is_integer=variable.cat == "Integer",
        place=marked(variable),
        lower_place=marked(variable, LOWER_PLACE),
        upper_place=marked(variable, UPPER_PLACE),
    )
