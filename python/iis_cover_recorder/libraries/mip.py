"""python-mip. Its model lives in the solver, which cannot be asked for its ordered sets or lazy rows."""

from __future__ import annotations

import re
from inspect import signature
from typing import Any

from ..hooks import after, after_comparing, after_setting
from ..marks import Marks, ModelMarks, forget, records_of
from ..model import Changes, Model, Objective, OrderedSet, Row, Variable, sides
from ..places import Place, here
from ..solves import Verdict, hook_disposal, hook_solve, hook_writing, is_solving

NAME = "python-mip"
MADE_UP_NAME = re.compile(r"(?:constr|var)\(\d+\)|C\d{7}")
MODEL_FILE = re.compile(r"\.(?:lp|mps)(?:\.gz)?$", re.IGNORECASE)

comparisons: Marks[Place] = Marks()


class Records(ModelMarks):
    def __init__(self) -> None:
        super().__init__()
        self.sets: list[tuple[int, list[tuple[Any, float]], Place | None]] = []
        self.lazy_rows: list[tuple[Any, Place | None]] = []
        self.empty_rows: Marks[bool] = Marks()
        self.has_removed = False


def install(mip: Any) -> None:
    for operand in (mip.LinExpr, mip.Var):
        after_comparing(operand, note_comparison)
    after(mip.Model, "add_constr", note_row)
    after(mip.Model, "add_var", lambda made, model, *_, **__: records(model).made.put(made, here()))
    after(mip.Model, "add_sos", note_set)
    after(mip.Model, "add_lazy_constr", note_lazy_row)
    after(mip.Model, "copy", note_copy)
    after(mip.Model, "clear", lambda _result, model: forget(model))
    after(mip.Model, "remove", lambda _result, model, *_, **__: setattr(records(model), "has_removed", True))
    after(mip.Model, "read", note_file)
    after_setting(mip.Var, "lb", lambda _result, variable, _bound: records(variable.model).lower.put(variable, here()))
    after_setting(mip.Var, "ub", lambda _result, variable, _bound: records(variable.model).upper.put(variable, here()))
    after_setting(mip.Var, "var_type", lambda _result, variable, _: records(variable.model).types.put(variable, here()))
    for part in ("rhs", "expr"):
        after_setting(mip.Constr, part, note_change)
    parameters = signature(mip.Model.optimize)

    def read_call(source: Any, *arguments: Any, **keywords: Any) -> Model:
        model = read(source)
        if parameters.bind(source, *arguments, **keywords).arguments.get("relax"):
            model.relax()
        return model

    hook_solve(mip.Model, "optimize", NAME, read_call, judge)
    hook_writing(mip.Model, "write", NAME, read, lambda _model, file_path: bool(MODEL_FILE.search(str(file_path))))
    hook_disposal(mip.Model, "clear")


def records(model: Any) -> Records:
    return records_of(model, Records)


def note_comparison(comparison: Any) -> None:
    if not is_solving():
        comparisons.put(comparison, here())


def note_row(row: Any, model: Any, lin_expr: Any, *_: Any, **__: Any) -> None:
    if not is_solving():
        records(model).made.put(row, comparisons.get(lin_expr) or here())
        if not lin_expr.expr:
            records(model).empty_rows.put(row, True)


def note_change(_result: None, row: Any, _value: Any) -> None:
    if not is_solving():
        records(row._Constr__model).changes.add(row, here())


def note_set(_result: None, model: Any, sos: Any, sos_type: int) -> None:
    records(model).sets.append((sos_type, list(sos), here()))


def note_lazy_row(_result: None, model: Any, expr: Any) -> None:
    if not is_solving():
        records(model).lazy_rows.append((expr.copy(), comparisons.get(expr) or here()))


def note_copy(copy: Any, model: Any, *_: Any, **__: Any) -> None:
    records(copy).copy_from(records(model), [*model.vars, *model.constrs], [*copy.vars, *copy.constrs])


def note_file(_result: None, model: Any, *_: Any, **__: Any) -> None:
    marks = records(model).made
    for part in (*model.vars, *model.constrs):
        marks.put(part, marks.get(part) or here())


def judge(status: Any, *_: Any, **__: Any) -> Verdict:
    return status.name, status.name in ("OPTIMAL", "FEASIBLE")


def read(source: Any, *_: Any, **__: Any) -> Model:
    known = records(source)
    model = Model()
    for variable in source.vars:
        bounds = (variable.lb, variable.ub)
        is_integer = variable.var_type != "C"
        model.variables.append(Variable(own_name(variable.name), *bounds, is_integer, **known.of_variable(variable)))
    # Asking CBC for a row that it does not have ends the process.
    held = list(source.constrs)[: source.solver.num_rows()]
    for row, place in zip(held, places_of(list(source.constrs), len(held), known)):
        model.rows.append(read_row(own_name(row.name), row.expr, place, known.changes.of(row)))
    if len(held) < len(source.constrs):
        model.notes.append(
            "This release of python-mip does not give CBC the rows that have no terms, so they are left out."
        )
    model.rows += [read_row(None, expression, place) for expression, place in known.lazy_rows]
    for size, members, place in known.sets:
        columns = [variable.idx for variable, _ in members]
        model.sets.append(OrderedSet(None, size, columns, [weight for _, weight in members], place))
    costs = {variable.idx: variable.obj for variable in source.vars if variable.obj}
    model.objective = Objective(list(costs), list(costs.values()), source.objective_const, source.sense == "MAX")
    return model


def places_of(rows: list[Any], count_held: int, known: Records) -> list[Place | None]:
    """Under python-mip 1.15, CBC drops each row without terms. The later rows move up, unknown to python-mip."""
    if count_held == len(rows):
        return [known.made.get(row) for row in rows]
    places = [known.made.get(row) for row in rows if not known.empty_rows.get(row)]
    return places if len(places) == count_held and not known.has_removed else [None] * count_held


def read_row(name: str | None, expression: Any, place: Place | None, changes: Changes = ()) -> Row:
    terms = expression.expr
    columns = [variable.idx for variable in terms]
    return Row(name, columns, list(terms.values()), *sides(expression.sense, -expression.const), place, changes=changes)


def own_name(name: str) -> str | None:
    return None if MADE_UP_NAME.fullmatch(name) else name
