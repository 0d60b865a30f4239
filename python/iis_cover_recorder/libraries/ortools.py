"""OR-Tools' linear solver, through `pywraplp` or `model_builder`. Both export the same message."""

from __future__ import annotations

import re
from importlib import import_module
from typing import Any, NoReturn

from ..hooks import after
from ..marks import RECORDS, Ledger, forget, hook_growth, mark, marked, records_of
from ..model import Indicator, Model, Objective, Row, Unsupported, Variable, nonzeros
from ..places import Place, here
from ..solves import Verdict, hook_disposal, hook_solve

NAME = "OR-Tools"
STATUSES = ("OPTIMAL", "FEASIBLE", "INFEASIBLE", "UNBOUNDED", "ABNORMAL", "MODEL_INVALID", "NOT_SOLVED")
WITH_SOLUTION = ("OPTIMAL", "FEASIBLE")
MADE_UP_NAME = re.compile(r"auto_[cv]_\d+")
CONTINUOUS_SOLVERS = re.compile(r"glop|pdlp|clp", re.IGNORECASE)


def install(pywraplp: Any) -> None:
    solver = pywraplp.Solver
    natural_api = import_module(pywraplp.LinearConstraint.__module__)
    after(natural_api.LinearConstraint, "__init__", lambda _result, made, *_, **__: mark(made, here()))
    after(solver, "Constraint", lambda row, model, *_: ledger_of(model).rows.put(row.index(), here()))
    after(solver, "Add", note_added)
    after(solver, "Var NumVar IntVar BoolVar", note_variable)
    after(solver, "Clear LoadModelFromProto LoadModelFromProtoKeepNames", lambda _result, model, *_: forget(model))
    after(pywraplp.Variable, "SetLb", lambda _result, variable, *_, **__: note_bounds(variable, "lower"))
    after(pywraplp.Variable, "SetUb", lambda _result, variable, *_, **__: note_bounds(variable, "upper"))
    after(pywraplp.Variable, "SetBounds", lambda _result, variable, *_, **__: note_bounds(variable, "lower", "upper"))
    hook_solve(solver, "Solve", NAME, read_solver, judge_solver)
    hook_disposal(solver, "Clear")


def install_model_builder(builder: Any) -> None:
    model = builder.Model if hasattr(builder, "Model") else builder.ModelBuilder
    solver = builder.Solver if hasattr(builder, "Solver") else builder.ModelSolver
    methods = " ".join(name for name in vars(model) if name.lower().startswith(("add", "new", "import")))
    hook_growth(model, methods, lambda built: built.num_variables, lambda built: ledger_of(built).columns)
    hook_growth(model, methods, lambda built: built.num_constraints, lambda built: ledger_of(built).rows)
    hook_solve(
        solver,
        "solve Solve",
        NAME,
        lambda _solver, model: read(model.export_to_proto(), ledger_of(model)),
        lambda status, *_, **__: (status.name, status.name in WITH_SOLUTION),
    )


def install_cp_sat(cp_model: Any) -> None:
    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise Unsupported("CP-SAT", None, "cp-sat")

    def judge(status: Any, *_: Any, **__: Any) -> Verdict:
        name = next((name for name in (*STATUSES, "UNKNOWN") if getattr(cp_model, name, None) == status), str(status))
        return name, name in WITH_SOLUTION

    hook_solve(cp_model.CpSolver, "solve Solve SolveWithSolutionCallback SearchForAllSolutions", NAME, refuse, judge)


def ledger_of(model: Any) -> Ledger:
    return records_of(model, Ledger)


def note_added(row: Any, model: Any, constraint: Any, *_: Any, **__: Any) -> None:
    if place := marked(constraint):
        ledger_of(model).rows.put(row.index(), place)


def note_variable(variable: Any, model: Any, /, *_: Any, **__: Any) -> None:
    ledger = ledger_of(model)
    ledger.columns.put(variable.index(), here())
    # A variable does not know its solver.
    vars(variable)[RECORDS] = ledger


def note_bounds(variable: Any, *changed: str) -> None:
    for side in changed:
        getattr(ledger_of(variable), side).put(variable.index(), here())


def judge_solver(status: int, solver: Any, *_: Any) -> Verdict:
    name = next((name for name in STATUSES if getattr(solver, name, None) == status), str(status))
    return name, name in WITH_SOLUTION


def read_solver(solver: Any, *_: Any) -> Model:
    message = import_module("ortools.linear_solver.linear_solver_pb2").MPModelProto()
    solver.ExportModelToProto(message)
    model = read(message, ledger_of(solver))
    if CONTINUOUS_SOLVERS.match(solver.SolverVersion()):
        model.relax()
    return model


def read(message: Any, ledger: Ledger) -> Model:
    model = Model()
    for column, variable in enumerate(message.variable):
        bounds = (variable.lower_bound, variable.upper_bound)
        name = own_name(variable.name)
        model.variables.append(Variable(name, *bounds, variable.is_integer, **ledger.of_variable(column)))
    model.rows = [read_row(row, ledger.rows.at(number)) for number, row in enumerate(message.constraint)]
    for general in message.general_constraint:
        if not general.HasField("indicator_constraint"):
            raise Unsupported("a general constraint other than an indicator", None)
        enforced = general.indicator_constraint
        row = read_row(enforced.constraint, None)
        model.rows.append(row._replace(indicator=Indicator(enforced.var_index, enforced.var_value)))

    costs = nonzeros(variable.objective_coefficient for variable in message.variable)
    model.objective = Objective(*costs, message.objective_offset, message.maximize)
    return model


def read_row(row: Any, place: Place | None) -> Row:
    return Row(own_name(row.name), list(row.var_index), list(row.coefficient), row.lower_bound, row.upper_bound, place)


def own_name(name: str) -> str | None:
    return None if MADE_UP_NAME.fullmatch(name) else name
