"""cvxpy's linear problems, with the piecewise-linear functions that it can turn into rows."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib import import_module
from math import inf
from typing import Any

from ..hooks import after
from ..marks import mark, marked
from ..model import Model, Objective, Row, Unsupported, Variable, indexed, matrix_rows, sides
from ..places import Place, here
from ..solves import Verdict, hook_solve, is_solving

NAME = "cvxpy"
# How the expression of each kind of constraint compares with zero.
SENSES = {"Equality": "=", "Zero": "=", "Inequality": "<", "NonPos": "<", "NonNeg": ">"}
LINEAR_ATTRIBUTES = {"nonneg", "nonpos", "pos", "neg", "boolean", "integer", "bounds"}
WITH_SOLUTION = ("optimal", "optimal_inaccurate", "user_limit")


def install(cvxpy: Any) -> None:
    for kind in (cvxpy.constraints.constraint.Constraint, cvxpy.Variable):
        after(kind, "__init__", note_made)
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
    with_numbers = import_module("cvxpy.reductions.eval_params").replace_params_with_consts
    places = {variable.id: marked(variable) for variable in problem.variables()}
    constraints = []
    for written in problem.constraints:
        for constraint in linear_constraints(written, with_numbers):
            constraints.append((constraint, written))
            for variable in constraint.variables():
                places.setdefault(variable.id, marked(written))

    cost = with_numbers(problem.objective.expr)
    is_maximised = isinstance(problem.objective, cvxpy.Maximize)
    objective = cvxpy.Minimize(cost if cost.is_affine() else 0)
    linear = cvxpy.Problem(objective, [constraint for constraint, _ in constraints])
    model = Model()
    for variable in linear.variables():
        model.variables += read_variables(variable, places[variable.id])

    lines = affine_lines(linear, [objective.expr, *(constraint.expr for constraint, _ in constraints)])
    model.objective = Objective(*next(lines), is_maximised)
    if not cost.is_affine():
        model.leave_out_objective(is_maximised=is_maximised)
    for constraint, written in constraints:
        label = getattr(written, "label", None)
        for number, index in enumerate(indices(constraint.shape)):
            columns, coefficients, constant = next(lines)
            name = indexed(label, index, number) if label and index else label
            bounds = sides(SENSES[type(constraint).__name__], -constant)
            is_element = bool(index) and constraint.shape == written.shape
            model.rows.append(
                Row(name, columns, coefficients, *bounds, marked(written), number=number if is_element else None)
            )
    return model


def linear_constraints(written: Any, with_numbers: Any) -> list[Any]:
    cvxpy = sys.modules["cvxpy"]
    if type(written).__name__ in SENSES and not any(side.is_complex() for side in written.args):
        constraint = type(written)(*map(with_numbers, written.args))
        if constraint.expr.is_affine():
            return [constraint]
        if constraint.expr.is_pwl() and constraint.is_dcp():
            reduction = import_module("cvxpy.reductions.dcp2cone.dcp2cone").Dcp2Cone()
            return list(reduction.apply(cvxpy.Problem(cvxpy.Minimize(0), [constraint]))[0].constraints)
    raise Unsupported("a nonlinear constraint", marked(written))


def affine_lines(problem: Any, expressions: list[Any]) -> Iterator[tuple[list[int], list[float], float]]:
    """The columns, coefficients and constant of each element of each expression."""
    layout = import_module("cvxpy.reductions.inverse_data").InverseData(problem)
    is_flat = all(each._all_support_cpp() and each._max_ndim() <= 2 for each in expressions)
    extractor = import_module("cvxpy.utilities.coeff_extractor").CoeffExtractor(layout, None if is_flat else "SCIPY")
    height = sum(expression.size for expression in expressions)
    # One long column holds the matrix, column by column, and then the constants.
    matrix = extractor.affine(expressions).reshape((height, layout.x_length + 1), order="F").tocsc()
    constants = matrix[:, [layout.x_length]].toarray().ravel().tolist()
    for terms, constant in zip(matrix_rows(matrix[:, : layout.x_length]), constants):
        yield (*terms, constant)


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
