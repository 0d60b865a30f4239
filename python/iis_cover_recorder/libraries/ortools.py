"""OR-Tools' linear solver, through `pywraplp` or `model_builder`. Both export the same message."""

from __future__ import annotations

import re
from functools import partial
from importlib import import_module
from typing import Any, NoReturn
from weakref import WeakValueDictionary

from ..hooks import Activity, Arguments, Ending, Keywords, after, after_each, after_setting, around
from ..marks import RECORDS, Ledger, forget, hook_growth, mark, marked, records_of
from ..model import Changes, Indicator, Model, Objective, Row, Unsupported, Variable, nonzeros
from ..places import Place, here
from ..solves import Verdict, hook_disposal, hook_solve, hook_writing, is_solving

NAME = "OR-Tools"
STATUSES = ("OPTIMAL", "FEASIBLE", "INFEASIBLE", "UNBOUNDED", "ABNORMAL", "MODEL_INVALID", "NOT_SOLVED")
WITH_SOLUTION = ("OPTIMAL", "FEASIBLE")
MADE_UP_NAME = re.compile(r"auto_[cv]_\d+")
CONTINUOUS_SOLVERS = re.compile(r"glop|pdlp|clp|\w+_(?:lp|linear_programming)$", re.IGNORECASE)
SOLVER_NAME = "_iis_cover_solver_name"


adding = Activity()
# A variable of the builder knows only the helper of its model.
ledgers: WeakValueDictionary[int, Ledger] = WeakValueDictionary()


def install(pywraplp: Any) -> None:
    solver = pywraplp.Solver
    natural_api = import_module(pywraplp.LinearConstraint.__module__)
    after(natural_api.LinearConstraint, "__init__", lambda _result, made, *_, **__: mark(made, here()))
    after(solver, "Constraint", note_row)
    around(solver, "Add", begin_adding)
    after(solver, "Var NumVar IntVar BoolVar", note_variable)
    after(solver, "Clear LoadModelFromProto LoadModelFromProtoKeepNames", lambda _result, model, *_: forget(model))
    after(pywraplp.Variable, "SetLb", lambda _result, variable, *_, **__: note_bounds(variable, "lower"))
    after(pywraplp.Variable, "SetUb", lambda _result, variable, *_, **__: note_bounds(variable, "upper"))
    after(pywraplp.Variable, "SetBounds", lambda _result, variable, *_, **__: note_bounds(variable, "lower", "upper"))
    after(pywraplp.Variable, "SetInteger", lambda _result, variable, *_, **__: note_bounds(variable, "types"))
    after_each(pywraplp.Constraint, "SetCoefficient SetLb SetUb SetBounds Clear", note_change)
    hook_writing(solver, "ExportModelAsLpFormat ExportModelAsMpsFormat WriteModelToMpsFile", NAME, read_exported)
    hook_solve(solver, "Solve", NAME, read_solver, judge_solver)
    hook_disposal(solver, "Clear")


def install_model_builder(builder: Any) -> None:
    model = builder.Model if hasattr(builder, "Model") else builder.ModelBuilder
    solver = builder.Solver if hasattr(builder, "Solver") else builder.ModelSolver
    methods = " ".join(name for name in vars(model) if name.lower().startswith(("add", "new", "import")))
    hook_growth(model, methods, lambda built: built.num_variables, lambda built: ledger_of_built(built).columns)
    hook_growth(model, methods, lambda built: built.num_constraints, lambda built: ledger_of_built(built).rows)
    after(model, "clone", lambda copy, built: ledger_of_built(copy).copy_from(ledger_of(built)))
    for side, name in (("lower", "lower_bound"), ("upper", "upper_bound"), ("types", "is_integral")):
        after_setting(builder.Variable, name, partial(note_built_bound, side))
        after_setting(builder.LinearConstraint, name, note_built_change)
    after(builder.LinearConstraint, "set_coefficient add_term clear_terms", note_built_change)
    after(solver, "__init__", lambda _result, made, solver_name: setattr(made, SOLVER_NAME, solver_name))
    writers = "export_to_lp_string export_to_mps_string write_to_mps_file"
    hook_writing(model, writers, NAME, lambda built, *_, **__: read(built.export_to_proto(), ledger_of(built)))
    hook_solve(solver, "solve Solve", NAME, read_built, judge_built)


def ledger_of_built(built: Any) -> Ledger:
    return ledgers.setdefault(id(built.helper), ledger_of(built))


def note_built_bound(side: str, _result: None, variable: Any, _value: Any) -> None:
    if ledger := ledgers.get(id(variable.helper)):
        getattr(ledger, side).put(variable.index, here())


def note_built_change(_result: None, row: Any, *_: Any, **__: Any) -> None:
    if ledger := ledgers.get(id(row.helper)):
        ledger.note_change(row.index, here())


def read_built(solver: Any, model: Any) -> Model:
    recorded = read(model.export_to_proto(), ledger_of(model))
    if CONTINUOUS_SOLVERS.match(vars(solver).get(SOLVER_NAME, "")):
        recorded.relax()
    return recorded


def judge_built(status: Any, *_: Any, **__: Any) -> Verdict:
    return status.name, status.name in WITH_SOLUTION


def install_cp_sat(cp_model: Any) -> None:
    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise Unsupported("CP-SAT", None, "cp-sat")

    def judge(status: Any, *_: Any, **__: Any) -> Verdict:
        name = next((name for name in (*STATUSES, "UNKNOWN") if getattr(cp_model, name, None) == status), str(status))
        return name, name in WITH_SOLUTION

    hook_solve(cp_model.CpSolver, "solve Solve SolveWithSolutionCallback SearchForAllSolutions", NAME, refuse, judge)


def ledger_of(model: Any) -> Ledger:
    return records_of(model, Ledger)


def begin_adding(model: Any, constraint: Any, *_: Any, **__: Any) -> Ending:
    adding.is_running = True

    def end(row: Any, error: BaseException | None) -> None:
        adding.is_running = False
        if error is None:
            vars(row)[RECORDS] = ledger_of(model)
            if place := marked(constraint):
                ledger_of(model).rows.put(row.index(), place)

    return end


def note_row(row: Any, model: Any, *_: Any) -> None:
    ledger_of(model).rows.put(row.index(), here())
    # A row does not know its solver. `Add` fills its row in by the same calls as a script does, which are no change.
    if not adding.is_running:
        vars(row)[RECORDS] = ledger_of(model)


def note_change(arguments: Arguments, _keywords: Keywords) -> None:
    row = arguments[0]
    if (ledger := vars(row).get(RECORDS)) and not is_solving():
        ledger.note_change(row.index(), here())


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


def read_exported(solver: Any, *_: Any, **__: Any) -> Model:
    message = import_module("ortools.linear_solver.linear_solver_pb2").MPModelProto()
    solver.ExportModelToProto(message)
    return read(message, ledger_of(solver))


def read_solver(solver: Any, *_: Any) -> Model:
    model = read_exported(solver)
    if CONTINUOUS_SOLVERS.match(solver.SolverVersion()):
        model.relax()
    return model


def read(message: Any, ledger: Ledger) -> Model:
    model = Model()
    for column, variable in enumerate(message.variable):
        bounds = (variable.lower_bound, variable.upper_bound)
        name = own_name(variable.name)
        model.variables.append(Variable(name, *bounds, variable.is_integer, **ledger.of_variable(column)))
    for number, row in enumerate(message.constraint):
        model.rows.append(read_row(row, ledger.rows.at(number), ledger.changes_of(number)))
    for general in message.general_constraint:
        if not general.HasField("indicator_constraint"):
            raise Unsupported("a general constraint other than an indicator", None)
        enforced = general.indicator_constraint
        row = read_row(enforced.constraint, None)
        model.rows.append(row._replace(indicator=Indicator(enforced.var_index, enforced.var_value)))

    costs = nonzeros(variable.objective_coefficient for variable in message.variable)
    model.objective = Objective(*costs, message.objective_offset, message.maximize)
    return model


def read_row(row: Any, place: Place | None, changes: Changes = ()) -> Row:
    terms = (list(row.var_index), list(row.coefficient))
    return Row(own_name(row.name), *terms, row.lower_bound, row.upper_bound, place, changes=changes)


def own_name(name: str) -> str | None:
    return None if MADE_UP_NAME.fullmatch(name) else name
