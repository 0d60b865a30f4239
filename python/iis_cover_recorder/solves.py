"""Chooses the solve to record: the first that ends without a solution, or else the last.

Which is the last is not known until the script ends, and by then its model may have changed. So a model is written
before it is solved, which also saves it from a solver that is killed. In a long loop of quick solves that would cost
too much. Those are read only if they fail, or when the script ends.
"""

from __future__ import annotations

import os
from threading import RLock, local
from time import monotonic
from typing import Any, Callable

from . import faults, places
from .endings import Line
from .hooks import Ending, around
from .model import Model, Unsupported
from .output import Output
from .result import Run, Solve, result_json

# Most scripts solve no more often than this, and are never read late.
SOLVES_ALWAYS_READ = 3
# After those, reading may take this long, which nobody notices, and this share of the run.
FREE_SECONDS = 0.2
SHARE_OF_RUN = 0.05

Reader = Callable[[], Model]
# The solver's status in its own words, and whether there is a solution.
Verdict = tuple[str, bool]


class Recording:
    def __init__(self, run: Run, output: Output) -> None:
        self.run = run
        self.output = output
        self.lock = RLock()
        self.is_in_child_process = False
        # No later solve can take the place of the one that was taken.
        self.is_settled = False
        self.postponed: tuple[Solve, Reader] | None = None
        self.libraries_solving: list[str] = []
        self.started = monotonic()
        self.seconds_reading = 0.0

    def begin(self, library: str, read: Reader) -> Solve | None:
        with self.lock:
            place = places.in_user_code()
            if not place and any(other != library for other in self.libraries_solving):
                # linopy, for one, runs HiGHS on a thread of its own.
                return None
            self.libraries_solving.append(library)
            self.run.solve_count += 1
            places.solves_begun = self.run.solve_count
            solve = Solve(self.run.solve_count, library, place or places.here())
            if self.run.wanted_solve == solve.number:
                self.is_settled = True
                self.take(solve, read)
            elif self.is_choosing() and self.can_afford_reading():
                self.take(solve, read)
            return solve

    def end(self, solve: Solve, read: Reader) -> None:
        with self.lock:
            self.libraries_solving.remove(solve.library)
            if self.is_choosing():
                self.is_settled = solve.ended != "solution"
                if self.is_settled and solve is not self.run.taken:
                    self.take(solve, read)
                elif self.is_latest(solve):
                    self.postponed = (solve, read)
            if solve is self.run.taken:
                self.save_result()

    def is_choosing(self) -> bool:
        return self.run.wanted_solve is None and not self.is_settled

    def is_latest(self, solve: Solve) -> bool:
        """Solves on several threads may end in any order."""
        rivals = [self.run.taken, self.postponed[0] if self.postponed else None]
        return all(rival.number < solve.number for rival in rivals if rival)

    def can_afford_reading(self) -> bool:
        allowance = FREE_SECONDS + SHARE_OF_RUN * (monotonic() - self.started)
        return self.run.solve_count <= SOLVES_ALWAYS_READ or self.seconds_reading < allowance

    def take(self, solve: Solve, read: Reader) -> None:
        start = monotonic()
        try:
            with faults.without_warnings(), faults.without_collection():
                self.write(solve, read())
        except Unsupported as unsupported:
            solve.unsupported = unsupported.with_traceback(None)
        except Exception as fault:
            solve.fault = faults.describe(fault)
        self.postponed = None
        self.run.taken = solve
        if not solve.model:
            with faults.contained():
                self.output.remove_model()
        self.save_result()
        self.seconds_reading += monotonic() - start

    def write(self, solve: Solve, model: Model) -> None:
        """The copy is freed on return, before the garbage collector can go through it."""
        self.output.write_model(model, solve.library, solve.place)
        solve.describe(model, self.output.model_name)

    def read_postponed(self) -> None:
        if self.is_in_child_process:
            return
        with self.lock:
            if self.postponed:
                solve, read = self.postponed
                solve.is_read_late = True
                self.take(solve, lambda: without_later_rows(read(), solve))

    def save_result(self) -> None:
        with faults.contained():
            self.output.write_result(result_json(self.run))

    def note_stop(self, line: Line | None) -> None:
        with self.lock:
            self.run.stopped_at = line
            self.save_result()

    def finish(self) -> str | None:
        """Returns the line for the person."""
        if self.is_in_child_process:
            return None
        self.read_postponed()
        with self.lock:
            self.run.is_finished = True
            self.save_result()
            return str(result_json(self.run)["message"])


def without_later_rows(model: Model, solve: Solve) -> Model:
    model.rows = [row for row in model.rows if not row.place or row.place.solves_before < solve.number]
    return model


class ThreadState(local):
    is_solving = False


thread = ThreadState()
recording: Recording


def start(run: Run, output: Output) -> Recording:
    global recording
    recording = Recording(run, output)
    recording.save_result()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=lambda: setattr(recording, "is_in_child_process", True))
    return recording


def is_solving() -> bool:
    """What one library asks of another while it solves is not the script's doing."""
    return thread.is_solving


def hook_solve(owner: Any, names: str, library: str, read: Callable[..., Model], judge: Callable[..., Verdict]) -> None:
    """`read` is given the arguments of the call, and `judge` its result and then the arguments."""

    def begin(*arguments: Any, **keywords: Any) -> Ending | None:
        if thread.is_solving or recording.is_in_child_process:
            return None

        def read_model() -> Model:
            return read(*arguments, **keywords)

        solve = recording.begin(library, read_model)
        if solve is None:
            return None

        def end(result: Any, error: BaseException | None) -> None:
            thread.is_solving = False
            if error is not None:
                solve.status = faults.describe(error)
                solve.ended = "raised"
            else:
                solve.ended = "no-solution"
                with faults.contained(), faults.without_warnings():
                    solve.status, has_solution = judge(result, *arguments, **keywords)
                    solve.ended = "solution" if has_solution else "no-solution"
            recording.end(solve, read_model)

        thread.is_solving = True
        return end

    around(owner, names, begin)


def hook_disposal(owner: Any, names: str) -> None:
    """These methods free or empty a model, so one that has yet to be read cannot wait."""

    def begin(*_arguments: Any, **_keywords: Any) -> None:
        if not thread.is_solving:
            recording.read_postponed()

    around(owner, names, begin)
