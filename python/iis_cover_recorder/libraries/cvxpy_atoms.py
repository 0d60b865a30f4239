"""Puts a cvxpy constraint in linear terms. `abs`, `max`, squares and their kin bring helper variables."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Any, NamedTuple

from ..model import Product, Row, Unsupported
from ..places import Place

# How the expression of each kind of constraint compares with zero.
SENSES = {"Equality": "=", "Zero": "=", "Inequality": "<", "NonPos": "<", "NonNeg": ">"}
# The terms of a running sum grow with the square of its length. This many still take only a moment to analyse.
MOST_TERMS_OF_SUMS = 100_000


class Square(NamedTuple):
    """Each element of the variable `result` is a sum of products of the elements of the variable `operand`."""

    result: Any
    operand: Any
    products: list[list[Product]]

    def rows(self, first_columns: dict[int, int], place: Place | None) -> Iterator[Row]:
        result, operand = first_columns[self.result.id], first_columns[self.operand.id]
        for element, terms in enumerate(self.products):
            products = [(operand + first, operand + second, value) for first, second, value in terms]
            yield Row(None, [result + element], [-1], 0, 0, place, products=products)


class Linearised(NamedTuple):
    constraints: list[Any]
    squares: list[Square]
    place: Place | None


def linearise(written: Any, place: Place | None) -> Linearised:
    cvxpy = sys.modules["cvxpy"]
    if type(written).__name__ not in SENSES or any(side.is_complex() for side in written.args):
        raise Unsupported("a nonlinear constraint", place)
    with_numbers = import_module("cvxpy.reductions.eval_params").replace_params_with_consts
    linearised = Linearised([], [], place)
    sides = [without_squares(with_sums_written_out(with_numbers(side)), linearised) for side in written.args]
    constraints = [type(written)(*sides), *linearised.constraints]
    if all(is_plainly_affine(constraint.expr) for constraint in constraints):
        return linearised._replace(constraints=constraints)
    if not all(constraint.expr.is_pwl() and constraint.is_dcp() for constraint in constraints):
        raise Unsupported("a nonlinear constraint", place)
    reduction = import_module("cvxpy.reductions.dcp2cone.dcp2cone").Dcp2Cone()
    return linearised._replace(
        constraints=list(reduction.apply(cvxpy.Problem(cvxpy.Minimize(0), constraints))[0].constraints)
    )


def is_plainly_affine(expression: Any) -> bool:
    """Some affine functions, such as `cumsum`, have no coefficients until cvxpy has rewritten them."""
    rewritten = import_module("cvxpy.reductions.dcp2cone.canonicalizers").CANON_METHODS
    return bool(expression.is_affine()) and not any(atom in rewritten for atom in expression.atoms())


def with_sums_written_out(expression: Any) -> Any:
    """A short `cumsum` is easier to follow as the sums that it stands for, than by helper variables."""
    if not any(atom.__name__ == "cumsum" for atom in expression.atoms()):
        return expression
    arguments = [with_sums_written_out(argument) for argument in expression.args]
    axis = getattr(expression, "axis", None)
    if type(expression).__name__ == "cumsum" and expression.ndim in (1, 2) and axis in range(expression.ndim):
        length = expression.shape[axis]
        if length * expression.size <= MOST_TERMS_OF_SUMS:
            triangle = sys.modules["numpy"].tri(length)
            return triangle @ arguments[0] if axis == 0 else arguments[0] @ triangle.T
    return expression.copy(arguments)


def without_squares(expression: Any, linearised: Linearised) -> Any:
    if expression.is_pwl() or not expression.args:
        return expression
    products = products_in(expression)
    if products is None:
        return expression.copy([without_squares(argument, linearised) for argument in expression.args])
    cvxpy = sys.modules["cvxpy"]
    argument = expression.args[0]
    operand = cvxpy.Variable(argument.shape)
    result = cvxpy.Variable(expression.shape, nonneg=bool(expression.is_nonneg()))
    linearised.constraints.append(operand == argument)
    linearised.squares.append(Square(result, operand, products))
    return result


def products_in(atom: Any) -> list[list[Product]] | None:
    """For `square`, `sum_squares` and `quad_form` of something affine."""
    kind = type(atom).__name__.lower()
    argument, *others = atom.args
    if not argument.is_affine() or not all(other.is_constant() for other in others):
        return None
    if kind.startswith("power") and getattr(atom.p, "value", atom.p) == 2:
        return [[(k, k, 1.0)] for k in range(argument.size)]
    if kind == "quad_over_lin" and atom.size == 1:
        return [[(k, k, 1 / float(others[0].value)) for k in range(argument.size)]]
    if kind == "quadform":
        matrix = sys.modules["scipy.sparse"].coo_matrix(others[0].value)
        return [list(zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist()))]
    return None
