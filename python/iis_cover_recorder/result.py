"""What became of a run, and the one message that says so. The format is in docs/source-maps.md."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from . import faults, sources
from .endings import Failure, Line, files_used
from .model import Action, Model, Unsupported
from .notebook import may_matter
from .places import Place
from .script import CannotRun
from .source_map import MAP_SUFFIX, Json

VERSION = 1
KNOWN_LIBRARIES = "PuLP, Pyomo, gurobipy, linopy, OR-Tools' linear solver, python-mip, docplex, highspy, cvxpy or SciPy"
# These solve models too, but are not recorded.
OTHER_LIBRARIES = [
    "amplpy",
    "coptpy",
    "cplex",
    "cvxopt",
    "gamspy",
    "gekko",
    "mosek",
    "ortools.math_opt",
    "pyoptinterface",
    "pyscipopt",
    "xpress",
]
# A message names this many of the skipped lines of a notebook: the last ones, where a solve mostly is.
MOST_SKIPPED = 3
ENDINGS = {
    "solution": "It found a solution",
    "no-solution": "It ended without a solution",
    "raised": "It raised an exception",
    "unfinished": "It had not ended",
    "not-solved": "It was not solved there",
}


# Why a model that is feasible may not be the one that failed. docs/source-maps.md tells each.
BlindSpot = Literal[
    "processes",
    "background",
    "callback",
    "skipped",
    "later-failure",
    "raised",
    "unsolved",
    "other-library",
    "solver-copy",
]


@dataclass(eq=False)
class Solve:
    """A call that is handed a model."""

    # How many solves there have been, this one included if it is one.
    number: int
    # Its place among all such calls, from 1.
    turn: int
    action: Action
    library: str
    place: Place | None
    identity: str = ""
    ended: str = "unfinished"
    status: str | None = None
    has_failed: bool = False
    has_integers: bool = False
    is_relaxed: bool = False
    is_read_late: bool = False
    may_differ: bool = False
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
        self.may_differ = model.may_differ
        self.has_integers = any(variable.is_integer for variable in model.variables)


@dataclass
class Run:
    script: str
    # Stands for the script, its arguments and its folder.
    job: str
    wanted_solve: int | None
    libraries: list[str] = field(default_factory=list)
    # By package: a sentence that says so.
    too_old: dict[str, str] = field(default_factory=dict)
    # By library.
    hooking_faults: dict[str, str] = field(default_factory=dict)
    # What of a notebook was not run.
    skipped: list[str] = field(default_factory=list)
    blind_spots: set[BlindSpot] = field(default_factory=set)
    solve_count: int = 0
    unsolved_count: int = 0
    first_raised: Solve | None = None
    # The first solve after the one that was taken, of those that the solver called infeasible.
    later_failure: Solve | None = None
    taken: Solve | None = None
    earlier: list[Json] = field(default_factory=list)
    refusal: CannotRun | None = None
    failure: Failure | None = None
    stopped_at: Line | None = None
    is_finished: bool = False

    def note_ended(self, solve: Solve) -> None:
        if solve.action != "solves":
            self.unsolved_count += 1
        elif solve.ended == "raised":
            self.first_raised = self.first_raised or solve
        is_later = self.taken and self.taken.has_failed and self.taken.turn < solve.turn and self.wanted_solve is None
        if is_later and solve.action == "solves" and is_infeasible(solve) and not self.later_failure:
            self.later_failure = solve

    @property
    def passed_over(self) -> Solve | None:
        """A solve that raised an error, after which the script went on to the one that was taken."""
        raised, taken = self.first_raised, self.taken
        return raised if raised and taken and raised.turn < taken.turn and self.wanted_solve is None else None


def is_infeasible(solve: Solve) -> bool:
    """By its solver's word. One that has met a limit, or is unbounded, has no solution either."""
    return solve.has_failed and "inf" in (solve.status or "").lower()


def result_json(run: Run) -> Json:
    outcome, message = outcome_of(run)
    solve = run.taken
    return {
        "version": VERSION,
        "outcome": outcome,
        "message": message,
        "isFinished": run.is_finished,
        "job": run.job,
        "model": solve.model if solve else None,
        "solveCount": run.solve_count,
        "solve": solve_json(solve) if solve else None,
        "earlier": run.earlier,
        "scriptFailure": run.failure.describe() if run.failure and not run.refusal else None,
        "error": failure_json(run.failure) if run.failure else None,
        "stoppedAt": line_json(run.stopped_at),
        "files": files_used(),
        "blindSpots": sorted(blind_spots_of(run)),
        "notes": notes_on(run),
    }


def blind_spots_of(run: Run) -> set[BlindSpot]:
    spots = set(run.blind_spots)
    # docplex's callbacks are imported from cplex.
    others = [package for package in OTHER_LIBRARIES if package != "cplex" or "docplex" not in run.libraries]
    if any(map(sources.is_imported_by_user, [*run.too_old, *others])):
        spots.add("other-library")
    if any(map(may_matter, run.skipped)):
        spots.add("skipped")
    if run.later_failure:
        spots.add("later-failure")
    if run.passed_over:
        spots.add("raised")
    if run.taken and run.taken.action != "solves" and run.unsolved_count > 1:
        spots.add("unsolved")
    if run.taken and run.taken.may_differ:
        spots.add("solver-copy")
    return spots


def too_old_and_used(run: Run) -> list[str]:
    return [sentence for package, sentence in run.too_old.items() if sources.is_imported_by_user(package)]


def notes_on(run: Run) -> list[str]:
    solve = run.taken
    notes = [*run.skipped, *(solve.notes if solve else [])]
    notes += too_old_and_used(run) if solve else []
    if solve and solve.is_read_late:
        exactly = f" --solve {solve.number} reads it at that moment." if solve.action == "solves" else ""
        notes.append(
            f"The script {solve.action} very often, so the model was read some time afterwards, and may hold later "
            f"changes.{exactly}"
        )
    if run.passed_over and solve and not solve.has_failed:
        number = run.passed_over.number
        notes.append(f"Solve {number} raised an error ({run.passed_over.status}). --solve {number} takes its model.")
    if run.later_failure and solve and not is_infeasible(solve):
        number = run.later_failure.number
        notes.append(f"Solve {number} failed too ({run.later_failure.status}). --solve {number} takes its model.")
    own_faults = [run.hooking_faults[solve.library]] if solve and solve.library in run.hooking_faults else []
    lost = "A fault in the recorder may have left rows without their lines"
    return notes + [f"{lost}: {fault}" for fault in [*own_faults, *faults.noted]]


def solve_json(solve: Solve) -> Json:
    return {
        "number": solve.number,
        "action": solve.action,
        "identity": solve.identity,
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
        "isInterrupt": failure.is_interrupt,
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
    if too_old_and_used(run) and not run.solve_count:
        return "old-library", " ".join(too_old_and_used(run))
    skipped = [f"{sentence}." for sentence in run.skipped[-MOST_SKIPPED:]]
    if run.failure:
        solve = f"solve {run.wanted_solve}" if run.solve_count and run.wanted_solve else "it solved a model"
        return "script-failed", f"{script} failed before {solve}, {run.failure.describe()}" + "".join(
            f". {line}" for line in skipped[-1:]
        )
    if run.solve_count:
        return "never-solved", f"There is no solve {run.wanted_solve}: {script} made only {run.solve_count}."
    for fault in [*run.hooking_faults.values(), *faults.noted]:
        return "recorder-fault", f"The recorder saw no solve, perhaps through a fault of its own: {fault}"
    if run.too_old:
        return "old-library", f"The recorder saw no solve. {' '.join(run.too_old.values())}"
    elsewhere = ["A solve in another process is not seen."] if "processes" in run.blind_spots else []
    unseen = "".join(f" {sentence}" for sentence in [*elsewhere, *skipped])
    if run.libraries:
        return "never-solved", f"{script} ended without solving a model in {' or '.join(run.libraries)}.{unseen}"
    advice = "Have it write an LP or MPS file, and open that."
    return "no-known-library", f"{script} does not use {KNOWN_LIBRARIES}. {advice}{unseen}"


def outcome_of_solve(solve: Solve, run: Run) -> tuple[str, str]:
    where = solve.place.site.statement.label() if solve.place else run.script
    subject = f"model that {where} {solve.action}"
    if solve.unsupported:
        what = solve.unsupported
        if what.outcome == "cp-sat":
            return "cp-sat", f"The {subject} is for CP-SAT. Only linear and mixed-integer models can be recorded."
        at = f" at {what.place.site.statement.label()}" if what.place else ""
        return what.outcome, f"The {subject} has {what}{at}, which cannot be recorded.{what.advice}"
    if not solve.model:
        return "recorder-fault", f"The recorder could not save the {subject}: {solve.fault}"
    which = f" (solve {solve.number} of {run.solve_count})" if run.solve_count > 1 and solve.action == "solves" else ""
    status = f" ({solve.status})" if solve.status else ""
    return "recorded", f"Recorded the {subject}{which} as {solve.model['file']}. {ENDINGS[solve.ended]}{status}."
