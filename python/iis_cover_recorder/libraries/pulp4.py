"""PuLP 4, whose problems hold their rows and variables by number."""

from __future__ import annotations

import re
from typing import Any
from weakref import WeakValueDictionary

from ..hooks import Arguments, Keywords, after, after_comparing, after_each, after_setting, around
from ..marks import PLACE, RECORDS, Ledger, hook_growth, records_of
from ..model import Model, Objective, OrderedSet, Row, Variable, sides
from ..places import here
from ..solves import Judge, Reader, Verdict, hook_solve, hook_writing, is_solving

NAME = "PuLP"
SENSES = {-1: "<", 0: "=", 1: ">"}
MAXIMISE = -1
COUNTER = re.compile(r"_C\d+")

# A variable knows only the identity of its problem's core.
ledgers: WeakValueDictionary[int, Ledger] = WeakValueDictionary()


def install(pulp: Any) -> None:
    problem = pulp.LpProblem
    # A variable leaves comparing to its expression.
    after_comparing(pulp.LpAffineExpression, note_comparison)
    after_each(problem, "addConstraint", note_row)
    after(problem, "add_sos_group", lambda _result, lp, *_, **__: ledger_of(lp).sets.append(here()))
    after(problem, "clear_sos", lambda _result, lp: ledger_of(lp).sets.clear())
    after(problem, "copy deepcopy", lambda copy, original: ledger_of(copy).copy_from(ledger_of(original)))
    adders = "add_variable add_variable_dicts add_variable_dict add_variable_matrix add_column"
    hook_growth(problem, adders, lambda lp: lp._model.num_variables, columns_of)

    after_setting(pulp.LpVariable, "lowBound", lambda _result, variable, _bound: note_bounds(variable, "lower"))
    after_setting(pulp.LpVariable, "upBound", lambda _result, variable, _bound: note_bounds(variable, "upper"))
    after(pulp.LpVariable, "bounds", lambda _result, variable, *_, **__: note_bounds(variable, "lower", "upper"))
    after_setting(pulp.LpVariable, "cat", lambda _result, variable, _kind: note_bounds(variable, "types"))
    after(pulp.LpConstraint, "changeRHS set_coefficient addInPlace subInPlace __setitem__ __delitem__", note_change)
    for name in ("constant", "sense"):
        after_setting(pulp.LpConstraint, name, note_change)
    hook_handovers(pulp, read, judge)


def hook_handovers(pulp: Any, read: Reader, judge: Judge) -> None:
    """For every version. `sequentialSolve` goes straight to the solver, once for each objective."""
    hooked: set[type] = set()

    def hook_solvers(base: Any) -> None:
        own = " ".join(name for name in ("solve", "actualSolve") if name in vars(base))
        if base not in hooked:
            hooked.add(base)
            hook_solve(base, own, NAME, read_given, lambda result, _solver, lp, *_, **__: judge(result, lp))
        for kind in base.__subclasses__():
            hook_solvers(kind)

    def read_given(solver: Any, lp: Any, *_: Any, **__: Any) -> Model:
        return read(lp, solver)

    hook_solve(pulp.LpProblem, "solve resolve", NAME, read, judge)
    hook_writing(pulp.LpProblem, "writeLP writeMPS", NAME, lambda problem, *_, **__: read(problem))
    hook_solvers(pulp.LpSolver)
    # By then the script may have made a solver of its own.
    around(pulp.LpProblem, "sequentialSolve", lambda *_, **__: hook_solvers(pulp.LpSolver))


def ledger_of(problem: Any) -> Ledger:
    return records_of(problem, Ledger)


def columns_of(problem: Any) -> Any:
    ledger = ledger_of(problem)
    if not ledger.columns and problem._model.num_variables:
        ledgers[problem._model.get_variable(0).model_identity()] = ledger
    return ledger.columns


def note_comparison(comparison: Any) -> None:
    setattr(comparison, PLACE, here())


def note_row(arguments: Arguments, keywords: Keywords) -> None:
    problem = arguments[0]
    constraint = arguments[1] if len(arguments) > 1 else keywords["constraint"]
    ledger = getattr(problem, RECORDS, None) or ledger_of(problem)
    ledger.rows.put(problem._model.num_constraints - 1, getattr(constraint, PLACE, None) or here())


def note_bounds(variable: Any, *changed: str) -> None:
    ledger = ledgers.get(variable._var.model_identity())
    if ledger and not is_solving():
        for side in changed:
            getattr(ledger, side).put(variable.id, here())


def note_change(_result: Any, row: Any, *_: Any, **__: Any) -> None:
    ledger = next((ledgers.get(variable._var.model_identity()) for variable in row), None)
    if ledger and not is_solving():
        ledger.note_change(row.id, here())


def judge(stats: Any, *_: Any, **__: Any) -> Verdict:
    return stats.status.name, stats.has_solution


def read(problem: Any, solver: Any = None, *_: Any, **__: Any) -> Model:
    ledger = ledger_of(problem)
    model = Model()
    columns: dict[int, int] = {}
    # A solver is not given the variables that nothing uses.
    for variable in problem.exported_variables():
        columns[variable.id] = len(model.variables)
        bounds = (variable.lowBound, variable.upBound)
        is_integer = variable.cat != "Continuous"
        model.variables.append(Variable(variable.name, *bounds, is_integer, **ledger.of_variable(variable.id)))
    for number, constraint in enumerate(problem.constraints()):
        bounds = sides(SENSES[constraint.sense], -constraint.constant)
        name, terms = own_name(constraint.name), terms_of(constraint, columns)
        model.rows.append(Row(name, *terms, *bounds, ledger.rows.at(number), changes=ledger.changes_of(number)))
    for number, (size, name, members) in enumerate(problem._model.sos_export()):
        listed = [columns[identity] for identity, _ in members]
        model.sets.append(OrderedSet(name, size, listed, [weight for _, weight in members], ledger.sets.at(number)))

    cost = problem.objective
    is_maximised = problem.sense == MAXIMISE
    model.objective = Objective(is_maximised=is_maximised)
    if cost is not None:
        model.objective = Objective(*terms_of(cost, columns), cost.constant, is_maximised)
    if is_relaxed(problem, solver):
        model.relax()
    return model


def terms_of(expression: Any, columns: dict[int, int]) -> tuple[list[int], list[float]]:
    terms = {columns[variable.id]: coefficient for variable, coefficient in expression.items()}
    return list(terms), list(terms.values())


def own_name(name: str | None) -> str | None:
    return None if not name or COUNTER.fullmatch(name) else name


def is_relaxed(problem: Any, solver: Any) -> bool:
    return not getattr(solver or problem.solver, "mip", True)
