"""docplex. A comparison makes the very object that the model later holds."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any

from .. import solves
from ..callers import is_called_by_user
from ..hooks import after, after_setting
from ..marks import Marks, ModelMarks, records_of
from ..model import Columns, Indicator, Model, Objective, OrderedSet, Product, Row, Unsupported, Variable, sides
from ..places import Place, here
from ..solves import Verdict, hook_disposal, hook_examination, hook_solve, hook_writing, is_solving

NAME = "docplex"
SENSES = {"LE": "<", "EQ": "=", "GE": ">"}
HAS_ENGINE = "_iis_cover_has_engine"
ROW_PARTS = ("sense", "left_expr", "right_expr", "lhs", "rhs", "expr", "lb", "ub", "bounds")


def install(module: Any) -> None:
    # The base of variables, constraints and sets.
    after(sys.modules["docplex.mp.basic"].IndexableObject, "__init__", note_made)
    model = module.Model
    after(model, "set_var_lb", lambda _result, source, var, *_, **__: note_bounds(marks_of(source).lower, [var]))
    after(model, "set_var_ub", lambda _result, source, var, *_, **__: note_bounds(marks_of(source).upper, [var]))
    after(
        model, "change_var_lower_bounds", lambda _r, source, dvars, *_, **__: note_bounds(marks_of(source).lower, dvars)
    )
    after(
        model, "change_var_upper_bounds", lambda _r, source, dvars, *_, **__: note_bounds(marks_of(source).upper, dvars)
    )
    after(model, "change_var_types", lambda _r, source, dvars, *_, **__: note_bounds(marks_of(source).types, dvars))
    variable = sys.modules["docplex.mp.dvar"].Var
    after(variable, "set_vartype", lambda _result, var, *_, **__: note_bounds(marks_of(var.model).types, [var]))
    rows = sys.modules["docplex.mp.constr"]
    for kind in (rows.LinearConstraint, rows.RangeConstraint, rows.QuadraticConstraint):
        after(kind, "notify_expr_modified notify_expr_replaced set_sense set_left_expr set_right_expr", note_change)
        for part in ROW_PARTS:
            after_setting(kind, part, note_change)
    for kind in (variable, rows.LinearConstraint, rows.RangeConstraint):
        after(kind, "relaxed_copy", note_relaxed_copy)
    after(model, "get_cplex", note_engine)
    after(model, "copy", note_copy)
    hook_writing(model, "export_as_lp export_as_mps export_as_sav", NAME, read)
    hook_solve(model, "solve populate_solution_pool", NAME, read, judge)
    hook_disposal(model, "end clear")


def install_refiner(module: Any) -> None:
    def judge_conflict(conflict: Any, *_: Any, **__: Any) -> Verdict | None:
        return ("conflict", False) if len(conflict) else None

    hook_examination(module.ConflictRefiner, "refine_conflict", NAME, read_examined, judge_conflict)


def install_relaxer(module: Any) -> None:
    hook_examination(module.Relaxer, "relax", NAME, read_examined)


def read_examined(_examiner: Any, mdl: Any, *_: Any, **__: Any) -> Model:
    return read(mdl)


def marks_of(model: Any) -> ModelMarks:
    return records_of(model, ModelMarks)


def note_made(_result: None, made: Any, /, *_: Any, **__: Any) -> None:
    marks_of(made.model).made.put(made, here())


def note_bounds(marks: Marks[Place], variables: Any) -> None:
    if not is_solving():
        place = here()
        for variable in variables:
            marks.put(variable, place)


def note_change(_result: Any, row: Any, *_: Any, **__: Any) -> None:
    if not is_solving():
        marks_of(row.model).changes.add(row, here())


def note_relaxed_copy(copy: Any, original: Any, *_: Any, **__: Any) -> None:
    marks_of(copy.model).copy_from(marks_of(original.model), [original], [copy])


def note_engine(_engine: Any, model: Any, *_: Any, **__: Any) -> None:
    """With CPLEX's own object, a script can change and solve the model behind docplex's back."""
    if is_called_by_user():
        vars(model)[HAS_ENGINE] = True
        solves.recording.note_blind_spot("other-library")


def note_copy(copy: Any, model: Any, *_: Any, **__: Any) -> None:
    originals, copies = ([*each.iter_variables(), *each.iter_constraints(), *each.iter_sos()] for each in (model, copy))
    if len(originals) == len(copies):
        marks_of(copy).copy_from(marks_of(model), originals, copies)


def judge(solution: Any, model: Any, **_: Any) -> Verdict:
    return str(getattr(model.solve_details, "status", None) or "unknown"), solution is not None


def read(source: Any, *_: Any, **__: Any) -> Model:
    marks = marks_of(source)
    columns = Columns()
    columns.of(source.iter_variables())
    model = Model(
        [read_variable(variable, marks) for variable in columns.variables], may_differ=HAS_ENGINE in vars(source)
    )
    for constraint in (*source.iter_constraints(), *source.iter_lazy_constraints()):
        row = read_row(constraint, columns, marks.made.get(constraint))
        changes = marks.changes.of(constraint)
        model.rows.append(row._replace(changes=changes) if changes else row)
    for members in source.iter_sos():
        listed = columns.of(members.iter_variables())
        model.sets.append(
            OrderedSet(members.name, members.sos_type.value, listed, members.weights, marks.made.get(members))
        )

    is_maximised = source.is_maximized()
    if source.has_multi_objective() or source.objective_expr.is_quad_expr():
        model.leave_out_objective(is_maximised=is_maximised)
    else:
        cost = source.objective_expr
        model.objective = Objective(*terms_of(cost, columns), cost.get_constant(), is_maximised)
    return model


def read_variable(variable: Any, marks: ModelMarks) -> Variable:
    kind = variable.vartype.cplex_typecode
    read = Variable(variable.name, variable.lb, variable.ub, kind in "BIN", kind in "SN", **marks.of_variable(variable))
    return read.within_type(0, 1) if kind == "B" else read


def read_row(constraint: Any, columns: Columns, place: Place | None) -> Row:
    kind = type(constraint).__name__
    if kind == "PwlConstraint":
        raise Unsupported("a piecewise-linear function", place)
    if hasattr(constraint, "binary_var"):
        (switch,) = columns.of([constraint.binary_var])
        indicator = Indicator(switch, constraint.active_value, constraint.is_equivalence())
        return read_row(constraint.linear_constraint, columns, place)._replace(
            name=constraint.name, indicator=indicator
        )
    if kind == "RangeConstraint":
        constant = constraint.expr.get_constant()
        terms = terms_of(constraint.expr, columns)
        return Row(constraint.name, *terms, constraint.lb - constant, constraint.ub - constant, place)

    left, right = constraint.left_expr, constraint.right_expr
    left_columns, left_values = terms_of(left, columns)
    right_columns, right_values = terms_of(right, columns)
    coefficients = left_values + [-value for value in right_values]
    bounds = sides(SENSES[constraint.sense.name], right.get_constant() - left.get_constant())
    products = [*products_of(left, 1, columns), *products_of(right, -1, columns)]
    return Row(constraint.name, left_columns + right_columns, coefficients, *bounds, place, products=products)


def products_of(expression: Any, sign: int, columns: Columns) -> Iterator[Product]:
    for *pair, coefficient in expression.iter_quad_triplets() if expression.is_quad_expr() else ():
        first, second = columns.of(pair)
        yield first, second, sign * coefficient


def terms_of(expression: Any, columns: Columns) -> tuple[list[int], list[float]]:
    terms = list(expression.iter_terms())
    return columns.of(variable for variable, _ in terms), [coefficient for _, coefficient in terms]
