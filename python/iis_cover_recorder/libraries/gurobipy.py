"""gurobipy. A comparison makes a `TempConstr`, whose place passes to the row that it becomes."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from typing import Any

from ..hooks import after
from ..marks import LOWER_PLACE, PLACE, UPPER_PLACE, mark, marked
from ..model import Indicator, Model, Objective, OrderedSet, Row, Unsupported, Variable, nonzeros, sides
from ..places import here
from ..solves import Verdict, hook_disposal, hook_solve, is_solving

NAME = "gurobipy"
MATRIX_ROW = "_iis_cover_matrix_row"
BOUND_KEYS = {"lb": LOWER_PLACE, "ub": UPPER_PLACE}
RANGE_SLACK = "Rg"


def install(gurobipy: Any) -> None:
    model = gurobipy.Model
    after(gurobipy.TempConstr, "__init__", lambda _result, made, *_, **__: mark(made, here()))
    adders = [name for name in vars(model) if name.startswith("add") and name != "addMConstr"]
    after(model, " ".join(adders), note_added)
    after(model, "addMConstr", note_matrix)
    after(model, "copy relax fixed", note_copy)
    for variable in (gurobipy.Var, gurobipy.MVar):
        after(variable, "__setattr__ setAttr", note_attribute)
    after(model, "setAttr", note_attributes)
    hook_solve(model, "optimize", NAME, read, judge)
    hook_disposal(model, "dispose close __exit__ feasRelax feasRelaxS")
    hook_disposal(gurobipy.Env, "dispose close __exit__")
    hook_disposal(gurobipy, "disposeDefaultEnv")


def elements(added: Any) -> Iterator[Any]:
    if isinstance(added, (dict, list, tuple)):
        for part in added.values() if isinstance(added, dict) else added:
            yield from elements(part)
    elif hasattr(type(added), "tolist"):
        yield from elements(added.tolist())
    elif hasattr(added, "__dict__"):
        yield added


def note_added(added: Any, _model: Any, /, *arguments: Any, **keywords: Any) -> None:
    if is_solving():
        return
    comparisons = (each for each in (*arguments, *keywords.values()) if type(each).__name__ == "TempConstr")
    written = marked(next(comparisons, None))
    place = written or here()
    is_matrix = type(added).__name__ == "MConstr"
    for number, element in enumerate(elements(added)):
        # `addConstrs` leaves each row to `addConstr`, which knows better.
        if written or not marked(element):
            mark(element, place)
        if is_matrix:
            vars(element)[MATRIX_ROW] = (number, None)


def note_matrix(added: Any, *_: Any, **__: Any) -> None:
    place = here()
    for number, row in enumerate(elements(added)):
        mark(row, place)
        vars(row)[MATRIX_ROW] = (number, "A")


def note_copy(copy: Any, model: Any, *_: Any, **__: Any) -> None:
    for getter in ("getVars", "getConstrs", "getSOSs", "getGenConstrs"):
        originals, copies = getattr(model, getter)(), getattr(copy, getter)()
        if len(originals) == len(copies):
            for original, twin in zip(originals, copies):
                kept = (PLACE, LOWER_PLACE, UPPER_PLACE, MATRIX_ROW)
                vars(twin).update({key: value for key, value in vars(original).items() if key in kept})


def note_attribute(_result: None, variables: Any, attrname: str, *_: Any, **__: Any) -> None:
    key = BOUND_KEYS.get(attrname.lower())
    if key and not is_solving():
        place = here()
        for variable in elements(variables):
            mark(variable, place, key)


def note_attributes(_result: None, model: Any, attrname: str, *arguments: Any, **_: Any) -> None:
    if attrname.lower() in BOUND_KEYS:
        note_attribute(None, arguments[0] if len(arguments) > 1 else model.getVars(), attrname)


def judge(_result: None, model: Any, *_: Any, **__: Any) -> Verdict:
    statuses = sys.modules["gurobipy"].GRB.Status
    names = (name for name in dir(statuses) if name.isupper() and getattr(statuses, name) == model.Status)
    # An unbounded model may come with a point, which is no answer.
    return next(names, str(model.Status)), model.SolCount > 0 and model.Status != statuses.UNBOUNDED


def read(source: Any, *_: Any, **__: Any) -> Model:
    source.update()
    for constraint in source.getQConstrs():
        raise Unsupported("a quadratic constraint", marked(constraint))
    for constraint in source.getNLConstrs() if hasattr(type(source), "getNLConstrs") else []:
        raise Unsupported("a nonlinear constraint", marked(constraint))

    variables = source.getVars()
    slacks = {variable.index: variable for variable in variables if is_range_slack(source, variable)}
    kept = [variable for variable in variables if variable.index not in slacks]
    columns = {variable.index: column for column, variable in enumerate(kept)}
    model = Model([read_variable(variable) for variable in kept])
    model.rows += [read_row(source, constraint, columns, slacks) for constraint in source.getConstrs()]
    model.rows += [read_indicator(source, constraint, columns) for constraint in source.getGenConstrs()]
    for members in source.getSOSs():
        size, listed, weights = source.getSOS(members)
        model.sets.append(OrderedSet(None, size, [columns[each.index] for each in listed], weights, marked(members)))

    is_maximised = source.ModelSense < 0
    if source.IsQP or source.NumObj > 1 or source.NumPWLObjVars:
        model.leave_out_objective(is_maximised=is_maximised)
    else:
        model.objective = Objective(*nonzeros(variable.Obj for variable in kept), source.ObjCon, is_maximised)
    return model


def is_range_slack(source: Any, variable: Any) -> bool:
    """Gurobi keeps a range as an equality with a variable of its own making."""
    if marked(variable) or not variable.VarName.startswith(RANGE_SLACK) or variable.Obj or variable.VType != "C":
        return False
    column = source.getCol(variable)
    return bool(column.size() == 1 and abs(column.getCoeff(0)) == 1 and column.getConstr(0).Sense == "=")


def read_variable(variable: Any) -> Variable:
    kind, lower, upper = variable.VType, variable.LB, variable.UB
    if kind == "B":
        lower, upper = max(lower, 0), min(upper, 1)
    places = (marked(variable, key) for key in (PLACE, LOWER_PLACE, UPPER_PLACE))
    return Variable(
        own_name(variable.VarName, f"C{variable.index}"), lower, upper, kind in "BIN", kind in "SN", *places
    )


def read_row(source: Any, constraint: Any, columns: dict[int, int], slacks: dict[int, Any]) -> Row:
    lower, upper = sides(constraint.Sense, constraint.RHS)
    terms = {}
    for index, coefficient in terms_of(source.getRow(constraint)):
        if index in slacks:
            slack = slacks[index]
            least, most = (slack.LB, slack.UB) if coefficient > 0 else (-slack.UB, -slack.LB)
            lower, upper = lower - most, upper - least
        else:
            terms[columns[index]] = coefficient
    number, argument = vars(constraint).get(MATRIX_ROW, (None, None))
    name = own_name(constraint.ConstrName, f"R{constraint.index}")
    return Row(name, list(terms), list(terms.values()), lower, upper, marked(constraint), None, number, argument)


def read_indicator(source: Any, constraint: Any, columns: dict[int, int]) -> Row:
    if constraint.GenConstrType != sys.modules["gurobipy"].GRB.GENCONSTR_INDICATOR:
        raise Unsupported("a general constraint other than an indicator", marked(constraint))
    switch, value, expression, sense, bound = source.getGenConstrIndicator(constraint)
    terms = terms_of(expression)
    return Row(
        None if re.fullmatch(r"GC\d+", constraint.GenConstrName) else constraint.GenConstrName,
        [columns[index] for index, _ in terms],
        [coefficient for _, coefficient in terms],
        *sides(sense, bound - expression.getConstant()),
        marked(constraint),
        Indicator(columns[switch.index], int(value)),
    )


def terms_of(expression: Any) -> list[tuple[int, float]]:
    return [(expression.getVar(k).index, expression.getCoeff(k)) for k in range(expression.size())]


def own_name(name: str, made_up: str) -> str | None:
    return None if name == made_up else name
