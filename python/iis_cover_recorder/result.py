"""What became of a run, and the one message that says so. The format is in docs/source-maps.md."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field

from . import faults
from .endings import Failure, Line, files_used
from .model import Model, Unsupported
from .places import Place
from .script import CannotRun
from .source_map import MAP_SUFFIX, Json

VERSION = 1
KNOWN_LIBRARIES = "PuLP, Pyomo, gurobipy, linopy, OR-Tools' linear solver, python-mip, docplex, highspy, cvxpy or SciPy"
ENDINGS = {
    "solution": "It found a solution",
    "no-solution": "It ended without a solution",
    "raised": "It raised an exception",
    "unfinished": "It had not ended",
}


@dataclass
class Solve:
    number: int
    library: str
    place: Place | None
    ended: str = "unfinished"
    status: str | None = None
    is_read_late: bool = False
    # Once it has been read, one of these three is set.
    model: Json | None = None
    unsupported: Unsupported | None = None
    fault: str | None = None
    notes: list[str] = field(default_factory=list)

    def describe(self, model: Model, file: str) -> None:
        self.model = {
            "file": file,
            "map": file + MAP_SUFFIX,
            "rows": len(model.rows),
            "variables": len(model.variables),
        }
        self.notes = model.notes


@dataclass
class Run:
    script: str
    wanted_solve: int | None
    libraries: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    solve_count: int = 0
    taken: Solve | None = None
    refusal: CannotRun | None = None
    failure: Failure | None = None
    stopped_at: Line | None = None
    is_finished: bool = False


def result_json(run: Run) -> Json:
    outcome, message = outcome_of(run)
    solve = run.taken
    notes = [*run.notes, *(solve.notes if solve else [])]
    if solve and solve.is_read_late:
        notes.append(
            f"The script solves very often, so the model was read some time after solve {solve.number}, and may hold "
            f"later changes. --solve {solve.number} reads it at that moment."
        )
    notes += [f"A fault in the recorder may have left rows without their lines: {fault}" for fault in faults.noted]
    return {
        "version": VERSION,
        "outcome": outcome,
        "message": message,
        "isFinished": run.is_finished,
        "model": solve.model if solve else None,
        "solveCount": run.solve_count,
        "solve": solve_json(solve) if solve else None,
        "scriptFailure": run.failure.describe() if run.failure and not run.refusal else None,
        "error": failure_json(run.failure) if run.failure else None,
        "stoppedAt": line_json(run.stopped_at),
        "files": files_used(),
        "notes": notes,
    }


def solve_json(solve: Solve) -> Json:
    return {
        "number": solve.number,
        "library": solve.library,
        "place": place_json(solve.place),
        "ended": solve.ended,
        "status": solve.status,
        "isReadLate": solve.is_read_late,
        "unsupportedPlace": place_json(solve.unsupported.place if solve.unsupported else None),
    }


def place_json(place: Place | None) -> Json | None:
    if not place:
        return None
    statement = place.site.statement
    cell = {} if statement.source.cell is None else {"cell": statement.source.cell}
    return {"path": statement.source.path, "line": statement.line, "endLine": statement.end_line, **cell}


def line_json(line: Line | None) -> Json | None:
    if not line:
        return None
    cell = {} if line.source.cell is None else {"cell": line.source.cell}
    return {"path": line.source.path, "line": line.number, **cell}


def failure_json(failure: Failure) -> Json:
    missing_file, working_folder = failure.missing_file or (None, None)
    return {
        "text": failure.text,
        "place": line_json(failure.line),
        "missingFile": missing_file,
        "workingFolder": working_folder,
        "missingModule": failure.missing_module,
        "lackedInput": failure.lacked_input,
    }


def outcome_of(run: Run) -> tuple[str, str]:
    script = run.script
    if run.taken:
        return outcome_of_solve(run.taken, run)
    if run.refusal:
        return run.refusal.outcome, str(run.refusal)
    if not run.is_finished:
        at = f" at {run.stopped_at.label()}," if run.stopped_at else ""
        return "never-solved", f"{script} was stopped{at} before a model could be recorded."
    if run.failure:
        solve = f"solve {run.wanted_solve}" if run.solve_count and run.wanted_solve else "it solved a model"
        return "script-failed", f"{script} failed before {solve}, {run.failure.describe()}"
    if run.solve_count:
        return "never-solved", f"There is no solve {run.wanted_solve}: {script} made only {run.solve_count}."
    if faults.noted:
        return "recorder-fault", f"The recorder saw no solve, perhaps through a fault of its own: {faults.noted[0]}"
    has_children = "multiprocessing.popen_fork" in sys.modules or "multiprocessing.spawn" in sys.modules
    elsewhere = " A solve in another process is not seen." if has_children else ""
    if run.libraries:
        return "never-solved", f"{script} ended without solving a model in {' or '.join(run.libraries)}.{elsewhere}"
    advice = "Have it write an LP or MPS file, and open that."
    return "no-known-library", f"{script} does not use {KNOWN_LIBRARIES}. {advice}{elsewhere}"


def outcome_of_solve(solve: Solve, run: Run) -> tuple[str, str]:
    where = solve.place.site.statement.label() if solve.place else run.script
    subject = f"model that {where} solves"
    if solve.unsupported:
        what = solve.unsupported
        if what.outcome == "cp-sat":
            return "cp-sat", f"The {subject} is for CP-SAT. Only linear and mixed-integer models can be recorded."
        at = f" at {what.place.site.statement.label()}" if what.place else ""
        return "nonlinear", f"The {subject} has {what}{at}, which cannot be recorded as linear rows."
    if not solve.model:
        return "recorder-fault", f"The recorder could not save the {subject}: {solve.fault}"
    which = f" (solve {solve.number} of {run.solve_count})" if run.solve_count > 1 else ""
    status = f" ({solve.status})" if solve.status else ""
    return "recorded", f"Recorded the {subject}{which} as {solve.model['file']}. {ENDINGS[solve.ended]}{status}."
