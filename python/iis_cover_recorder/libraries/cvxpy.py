"""cvxpy. Each constraint is an array of rows, once its functions have been put in linear terms."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib import import_module
from math import inf
from typing import Any

from ..hooks import after, after_setting
from ..marks import mark, marked, with_change
from ..model import Changes, Model, Objective, Row, Unsupported, Variable, indexed, matrix_rows, sides
from ..places import Place, here
from ..solves import Verdict, hook_solve, is_solving
from .cvxpy_atoms import SENSES, Linearised, is_plainly_affine, linearise

NAME = "cvxpy"
LINEAR_ATTRIBUTES = {"nonneg", "nonpos", "pos", "neg", "boolean", "integer", "bounds"}
WITH_SOLUTION = ("optimal", "optimal_inaccurate", "user_limit")

# Columns, their coefficients and a constant.
Line = tuple[list[int], list[float], float]


def install(cvxpy: Any) -> None:
    for kind in (cvxpy.constraints.constraint.Constraint, cvxpy.Variable, cvxpy.Minimize, cvxpy.Maximize):
        after(kind, "__init__", note_made)
    after_setting(cvxpy.Parameter, "value", note_made)
    hook_solve(cvxpy.Problem, "solve", NAME, read, judge)


def note_made(_result: None, made: Any, /, *_: Any, **__: Any) -> None:
    if not is_solving():
        mark(made, here())


def judge(value: Any, problem: Any, *_: Any, **__: Any) -> Verdict:
    is_finite = value is not None and abs(value) < inf
    return str(problem.status), problem.status in WITH_SOLUTION and is_finite


def read(problem: Any, *_: Any, **__: Any) -> Model:
    # cvxpy names things by a counter, and the script may print those names.
    counter = import_module("cvxpy.lin_ops.lin_utils").ID_COUNTER
    count = counter.count
    try:
        return read_problem(problem)
    finally:
        counter.count = count


def read_problem(problem: Any) -> Model:
    cvxpy = sys.modules["cvxpy"]
    cost = import_module("cvxpy.reductions.eval_params").replace_params_with_consts(problem.objective.expr)
    written = [(constraint, linearise(constraint, marked(constraint))) for constraint in problem.constraints]
    # An objective such as `sqrt(x)` restricts its variables to where it has a value.
    limits = [] if cost.is_affine() else filter(is_limit, cost.domain)
    written += [(limit, linearise(limit, marked(problem.objective))) for limit in limits]
    places = {variable.id: marked(variable) for variable in problem.variables()}
    for _, linearised in written:
        for constraint in linearised.constraints:
            for variable in constraint.variables():
                places.setdefault(variable.id, linearised.place)

    is_maximised = isinstance(problem.objective, cvxpy.Maximize)
    is_linear = is_plainly_affine(cost)
    objective = cvxpy.Minimize(cost if is_linear else 0)
    linear = cvxpy.Problem(objective, [constraint for _, own in written for constraint in own.constraints])
    model = Model()
    first_columns = {}
    for variable in linear.variables():
        first_columns[variable.id] = len(model.variables)
        model.variables += read_variables(variable, places[variable.id])

    lines = affine_lines(linear, [objective.expr, *(constraint.expr for constraint in linear.constraints)])
    model.objective = Objective(*next(lines), is_maximised)
    if not is_linear:
        model.leave_out_objective(is_maximised=is_maximised)
    for constraint, linearised in written:
        model.rows += read_rows(constraint, linearised, lines)
        model.rows += (row for square in linearised.squares for row in square.rows(first_columns, linearised.place))
    return model


def is_limit(condition: Any) -> bool:
    """An expression's domain also holds its variables' own bounds, which are read with the variables."""
    of_variables = (limit for variable in condition.variables() for limit in variable.domain)
    return bool(condition.variables()) and str(condition) not in map(str, of_variables)


def read_rows(written: Any, linearised: Linearised, lines: Iterator[Line]) -> Iterator[Row]:
    label = getattr(written, "label", None)
    changes: Changes = ()
    for parameter in written.parameters():
        changes = with_change(changes, marked(parameter))
    for constraint in linearised.constraints:
        sense = SENSES[type(constraint).__name__]
        # cvxpy holds `x >= 3` as `3 <= x`.
        is_turned = type(constraint).__name__ == "Inequality" and constraint.args[0].is_constant()
        for number, index in enumerate(indices(constraint.shape)):
            columns, coefficients, constant = next(lines)
            name = indexed(label, index, number) if label and index else label
            bounds = sides(sense, -constant)
            if is_turned:
                coefficients, bounds = [-value for value in coefficients], sides(">", constant)
            position = number if index and constraint.shape == written.shape else None
            yield Row(name, columns, coefficients, *bounds, linearised.place, number=position, changes=changes)


def affine_lines(problem: Any, expressions: list[Any]) -> Iterator[Line]:
    """Of each element of each expression."""
    layout = import_module("cvxpy.reductions.inverse_data").InverseData(problem)
    extractor = import_module("cvxpy.utilities.coeff_extractor").CoeffExtractor(layout, backend_for(expressions))
    height = sum(expression.size for expression in expressions)
    # One long column holds the matrix, column by column, and then the constants.
    matrix = extractor.affine(expressions).reshape((height, layout.x_length + 1), order="F").tocsc()
    constants = matrix[:, [layout.x_length]].toarray().ravel().tolist()
    for terms, constant in zip(matrix_rows(matrix[:, : layout.x_length]), constants):
        yield (*terms, constant)


def backend_for(expressions: list[Any]) -> str | None:
    """The usual one lacks what came with cvxpy 1.6, such as arrays of three dimensions."""
    newer = [each for each in expressions if hasattr(each, "_all_support_cpp")]
    return None if all(each._all_support_cpp() and each._max_ndim() <= 2 for each in newer) else "SCIPY"


def indices(shape: tuple[int, ...]) -> list[tuple[int, ...]]:
    """In cvxpy's order, in which the first index runs fastest."""
    return [index[::-1] for index in sys.modules["numpy"].ndindex(*shape[::-1])]


def read_variables(variable: Any, place: Place | None) -> Iterator[Variable]:
    numpy = sys.modules["numpy"]
    attributes = {key: value for key, value in variable.attributes.items() if value is not None and value is not False}
    for attribute in attributes.keys() - LINEAR_ATTRIBUTES:
        raise Unsupported(f"a variable with the attribute {attribute}", place)
    lower, upper = (
        numpy.full(variable.shape, default if bound is None else getattr(bound, "value", bound), dtype=float)
        for bound, default in zip(attributes.get("bounds") or (None, None), (-inf, inf))
    )
    is_boolean, is_integer = (chosen(variable, attributes.get(kind)) for kind in ("boolean", "integer"))
    lower = numpy.where(is_boolean | variable.is_nonneg(), numpy.maximum(lower, 0), lower)
    upper = numpy.where(is_boolean, numpy.minimum(upper, 1), upper)
    upper = numpy.where(variable.is_nonpos(), numpy.minimum(upper, 0), upper)
    for number, index in enumerate(indices(variable.shape)):
        name = indexed(variable.name(), index, number) if index else variable.name()
        is_whole = bool(is_boolean[index] or is_integer[index])
        yield Variable(name, float(lower[index]), float(upper[index]), is_whole, place=place)


def chosen(variable: Any, attribute: Any) -> Any:
    """`boolean` and `integer` are either true, or the indices of some elements."""
    mask = sys.modules["numpy"].full(variable.shape, attribute is True)
    if attribute is not None and attribute is not True:
        mask[tuple(attribute)] = True
    return mask
