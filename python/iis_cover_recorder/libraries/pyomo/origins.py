"""Where Pyomo's rows and bounds come from.

A row's place is that of its relational expression, which in a rule is the `return` that made it.
"""

from __future__ import annotations

import sys
from contextlib import suppress
from threading import local
from typing import Any

from ...hooks import Ending, after, after_each, after_setting, around
from ...marks import BulkMarks, Marks, mark, marked, with_change
from ...model import Changes
from ...places import Place, here
from ...solves import is_solving
from ...statements import Statement
from .rules import watch_returns

relations = BulkMarks()
lower_bounds: Marks[Place] = Marks()
upper_bounds: Marks[Place] = Marks()
domains: Marks[Place] = Marks()
fixings: Marks[Place] = Marks()
# Where a mutable parameter was last given a value.
assignments: Marks[Place] = Marks()
# A transformation, such as scaling, writes rows anew. These are the places that they had before.
untransformed: Marks[Place] = Marks()
transformations: set[Statement] = set()


class Copying(local):
    is_running = False


copying = Copying()


def install(core: Any) -> None:
    expressions = sys.modules["pyomo.core.expr.relational_expr"]
    for relation in (expressions.InequalityExpression, expressions.EqualityExpression, expressions.RangedExpression):
        after_each(relation, "__init__", relations.note_made)
    for component in (core.Var, core.Constraint, core.SOSConstraint):
        after(component, "__init__", lambda _result, made, *_, **__: mark(made, here()))
    around(core.Constraint, "construct", lambda constraint, *_, **__: watch_returns(constraint, relations))
    around(block_class(core), "__deepcopy__", begin_copy)
    around(core.Transformation, "apply_to create_using", begin_transformation)

    variable = data_class(core.base.var, "_GeneralVarData", "VarData")
    for marks, method, properties in (
        (lower_bounds, "setlb", "lb bounds"),
        (upper_bounds, "setub", "ub bounds"),
        (fixings, "fix", "fixed"),
        (domains, "", "domain"),
    ):
        after(variable, method, noting_in(marks))
        for name in properties.split():
            after_setting(variable, name, noting_in(marks))
    after(data_class(core.base.param, "ParamData", "_ParamData"), "set_value", note_assignment)


def block_class(core: Any) -> Any:
    return data_class(core.base.block, "BlockData", "_BlockData")


def data_class(module: Any, *names: str) -> Any:
    """Pyomo 6.7.2 renamed these, and left stand-ins under the old names."""
    classes = (vars(module).get(name) for name in names)
    return next(found for found in classes if found and not hasattr(found, "__renamed__new_class__"))


def noting_in(marks: Marks[Place]) -> Any:
    def note(_result: None, variable: Any, *_: Any, **__: Any) -> None:
        if not is_solving():
            marks.put(variable, here())

    return note


def note_assignment(_result: None, parameter: Any, *_: Any, **__: Any) -> None:
    component = parameter.parent_component()
    if component.is_constructed() and component.mutable and not is_solving():
        assignments.put(parameter, here())


def begin_copy(_block: Any, copies: dict[Any, Any]) -> Ending | None:
    """`clone` is a deep copy too. Its memo has each copy under the identity of the original."""
    if copying.is_running:
        return None
    copying.is_running = True

    def end(_result: Any, _error: BaseException | None) -> None:
        copying.is_running = False
        relations.put_waiting()
        for marks in (relations, lower_bounds, upper_bounds, domains, fixings, assignments, untransformed):
            for copy, place in [(copies[key], marks.places[key]) for key in marks.places.keys() & copies.keys()]:
                marks.put(copy, place)

    return end


def begin_transformation(_transformation: Any, model: Any, **_: Any) -> None:
    place = here()
    if place and not is_solving() and hasattr(model, "parent_component"):
        for row in model.component_data_objects(sys.modules["pyomo.core"].Constraint):
            untransformed.put(row, origin_of(row)[0])
        transformations.add(place.site.statement)


def origin_of(row: Any) -> tuple[Place | None, Changes]:
    """Where a row was written, and what else has set a part of it."""
    place = relations.get(row.expr) or relations.get(row) or marked(row.parent_component())
    changes: Changes = ()
    if transformations and place and place.site.statement in transformations:
        before = untransformed.get(row) or place_in_disjunct(row)
        place, changes = (before, (place,)) if before else (place, ())
    if assignments.places:
        for parameter in sys.modules["pyomo.core.expr.visitor"].identify_mutable_parameters(row.expr):
            changes = with_change(changes, assignments.get(parameter))
    return place, changes


def place_in_disjunct(row: Any) -> Place | None:
    """Transforming a disjunction makes new rows, and remembers what each came from."""
    with suppress(Exception):
        return origin_of(sys.modules["pyomo.gdp.util"].get_src_constraint(row))[0]
    return None
