"""Writes a model in CPLEX's LP format. Each row of the model is one row of the file, and no digit is lost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from .model import Function, Model, OrderedSet, Product, Row, Variable
from .names import written_names

HEADER = "\\ Recorded by IIS Cover\n"
OBJECTIVE_NAME = "obj"
# Stands in a row that has no terms. PuLP's name for the same thing is one that the analysis knows.
FILLER = "__dummy"
TERMS_PER_LINE = 8
# Solvers take a side as large as this for none.
SOLVER_INFINITY = 1e20


def variable_names(model: Model) -> list[str]:
    return written_names([variable.name for variable in model.variables], "_X", FILLER)


def lp_lines(model: Model, names: list[str]) -> Iterator[str]:
    constraints: list[Row | OrderedSet] = [*model.rows, *model.sets]
    labels = written_names([constraint.name for constraint in constraints], "_C", OBJECTIVE_NAME)
    objective = model.objective
    constant = f" {signed(objective.constant)}" if objective.constant else ""

    yield HEADER
    yield "Maximize\n" if objective.is_maximised else "Minimize\n"
    yield f" {OBJECTIVE_NAME}: {terms(objective.columns, objective.coefficients, names)}{constant}\n"
    yield "Subject To\n"
    for label, row in zip(labels, model.rows):
        yield f" {label}: {row_text(row, names)}\n"
    yield from section("Bounds", list(bounds(model, names)))
    named = list(zip(names, model.variables))
    yield from section("Binaries", [name for name, variable in named if is_binary(variable)])
    yield from section("Generals", [name for name, variable in named if is_general(variable)])
    yield from section("Semi-Continuous", [name for name, variable in named if variable.is_semi])
    sets = zip(labels[len(model.rows) :], model.sets)
    yield from section("SOS", [f"{label}: {set_text(members, names)}" for label, members in sets])
    yield from section("General Constraints", [function_text(function, names) for function in model.functions])
    yield "End\n"


def section(header: str, entries: list[str]) -> Iterator[str]:
    if entries:
        yield f"{header}\n"
        yield from (f" {entry}\n" for entry in entries)


def row_text(row: Row, names: list[str]) -> str:
    condition = ""
    if row.indicator:
        column, value, is_two_way = row.indicator
        condition = f"{names[column]} = {value} {'<->' if is_two_way else '->'} "
    body = terms(row.columns, row.coefficients, names)
    if row.products:
        body = f"{body} + [ {product_terms(row.products, names)} ]".removeprefix(" + ")
    body = body or f"0 {FILLER}"
    lower, upper = limits(row)
    if lower == upper:
        return f"{condition}{body} = {number(lower)}"
    if upper == inf:
        return f"{condition}{body} >= {number(lower)}"
    if lower == -inf:
        return f"{condition}{body} <= {number(upper)}"
    return f"{condition}{number(lower)} <= {body} <= {number(upper)}"


def terms(columns: Sequence[int], coefficients: Sequence[float], names: list[str]) -> str:
    summed = dict(zip(columns, coefficients))
    if len(summed) < len(columns):
        summed = dict.fromkeys(columns, 0.0)
        for column, coefficient in zip(columns, coefficients):
            summed[column] += coefficient
    parts = [
        f"+ {names[column]}"
        if value == 1
        else f"- {names[column]}"
        if value == -1
        else f"{signed(value)} {names[column]}"
        for column, value in summed.items()
    ]
    return in_lines(parts)


def product_terms(products: Sequence[Product], names: list[str]) -> str:
    return in_lines(
        [
            f"{signed(value)} {names[first]} {'^ 2' if first == second else f'* {names[second]}'}"
            for first, second, value in products
        ]
    )


def function_text(function: Function, names: list[str]) -> str:
    operands = [*(names[column] for column in function.operands), *map(number, function.constants)]
    return f"{names[function.result]} = {function.name} ( {' , '.join(operands)} )"


def in_lines(parts: list[str]) -> str:
    for at in range(TERMS_PER_LINE, len(parts), TERMS_PER_LINE):
        parts[at] = f"\n   {parts[at]}"
    return " ".join(parts).replace(" \n", "\n").removeprefix("+ ")


def bounds(model: Model, names: list[str]) -> Iterator[str]:
    used = {column for row in model.rows for column in row.columns}
    for column, (name, variable) in enumerate(zip(names, model.variables)):
        if is_binary(variable):
            continue
        lower, upper = limits(variable)
        if lower == upper:
            yield f"{name} = {number(lower)}"
        elif upper != inf:
            yield f"{number(lower)} <= {name} <= {number(upper)}"
        elif lower == -inf:
            yield f"{name} free"
        elif lower != 0 or column not in used:
            yield f"{name} >= {number(lower)}"


def set_text(members: OrderedSet, names: list[str]) -> str:
    weighted = (f"{names[column]}:{number(weight)}" for column, weight in zip(members.columns, members.weights))
    return f"S{members.size}:: {' '.join(weighted)}"


def is_binary(variable: Variable) -> bool:
    return variable.is_integer and not variable.is_semi and variable.lower == 0 and variable.upper == 1


def is_general(variable: Variable) -> bool:
    return variable.is_integer and not is_binary(variable)


def limits(limited: Row | Variable) -> tuple[float, float]:
    lower = -inf if limited.lower <= -SOLVER_INFINITY else limited.lower
    upper = inf if limited.upper >= SOLVER_INFINITY else limited.upper
    return lower, upper


def number(value: float) -> str:
    # Adding zero turns -0.0 into 0.0.
    return repr(float(value) + 0.0).removesuffix(".0")


def signed(value: float) -> str:
    return f"- {number(-value)}" if value < 0 else f"+ {number(value)}"
