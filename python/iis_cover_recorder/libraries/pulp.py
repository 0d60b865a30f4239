"""PuLP 2 and 3, whose rows and variables are Python objects that belong to no one problem."""

from __future__ import annotations

from sys import _getframe
from threading import local
from typing import Any

from ..hooks import Arguments, Ending, Keywords, after, after_each, around, attempt
from ..marks import (
    CHANGES,
    LOWER_PLACE,
    PLACE,
    TYPE_PLACE,
    UPPER_PLACE,
    VARIABLE_KEYS,
    changes_of,
    mark,
    mark_change,
    marked,
    with_change,
)
from ..model import Columns, Model, Objective, OrderedSet, Row, Variable, or_infinite, sides
from ..places import Place, here, place_of
from ..solves import Verdict, is_solving
from . import pulp4
from .pulp4 import MAXIMISE, SENSES, hook_handovers, is_relaxed, own_name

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

    def judge(_status: int, problem: Any, *_: Any, **__: Any) -> Verdict:
        has_solution = problem.status == pulp.LpStatusOptimal and problem.sol_status in WITH_SOLUTION
        return pulp.LpStatus.get(problem.status, str(problem.status)), has_solution

    after_each(pulp.LpConstraint, "__init__", note_row)
    after(pulp.LpConstraint, "copy", note_copy)
    after_each(pulp.LpVariable, "__init__", note_variable)
    around(pulp.LpVariable, "dicts dict matrix", begin_batch)
    around(pulp.LpProblem, "add_variable_dicts add_variable_dict add_variable_matrix", begin_batch)
    pulp.LpVariable.lowBound = WatchedAttribute("lowBound", LOWER_PLACE)
    pulp.LpVariable.upBound = WatchedAttribute("upBound", UPPER_PLACE)
    pulp.LpVariable.cat = WatchedAttribute("cat", TYPE_PLACE)
    for name in ("constant", "sense"):
        setattr(pulp.LpConstraint, name, WatchedAttribute(name, CHANGES))
    after(pulp.LpConstraint, "addterm addInPlace subInPlace __delitem__", note_change)
    after(pulp.LpConstraintVar, "addVariable", lambda _result, column, *_, **__: note_change(None, column.constraint))
    hook_handovers(pulp, read, judge)


def note_row(arguments: Arguments, _keywords: Keywords) -> None:
    setattr(arguments[0], PLACE, here())


def note_copy(copy: Any, original: Any) -> None:
    mark(copy, marked(original))
    vars(copy)[CHANGES] = changes_of(original)


def note_change(_result: Any, row: Any, *_: Any, **__: Any) -> None:
    if PLACE in vars(row) and not is_solving():
        mark_change(row, here())


def note_variable(arguments: Arguments, _keywords: Keywords) -> None:
    setattr(arguments[0], PLACE, batch.place or here())


def begin_batch(*_: Any, **__: Any) -> Ending | None:
    if batch.place:
        return None
    batch.place = here()
    return lambda _result, _error: setattr(batch, "place", None)


class WatchedAttribute:
    """Notes where it is set again. Having no `__get__`, it leaves reading to the object's own dictionary."""

    def __init__(self, name: str, key: str) -> None:
        self.name = name
        self.key = key

    def __set__(self, owner: Any, value: object) -> None:
        attributes = owner.__dict__
        attributes[self.name] = value
        if PLACE in attributes and not is_solving():
            place = attempt(place_of, _getframe(1))
            attributes[self.key] = with_change(attributes.get(CHANGES), place) if self.key == CHANGES else place


def read(problem: Any, solver: Any = None, *_: Any, **__: Any) -> Model:
    model = Model()
    columns = Columns()
    # PuLP 3.3 warns of `constraints`.
    constraints = vars(problem).get("_constraints", vars(problem).get("constraints"))
    for name, constraint in constraints.items():
        terms = getattr(constraint, "expr", constraint)
        lower, upper = sides(SENSES[constraint.sense], -constraint.constant)
        place, changes = marked(constraint), changes_of(constraint)
        model.rows.append(
            Row(own_name(name), columns.of(terms), list(terms.values()), lower, upper, place, changes=changes)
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
    bounds = or_infinite(variable.lowBound, variable.upBound)
    places = (marked(variable, key) for key in VARIABLE_KEYS)
    return Variable(variable.name, *bounds, variable.cat == "Integer", False, *places)
