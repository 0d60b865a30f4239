"""Notices that a script starts another process. A solve there is not seen, so "feasible" may not be the whole truth."""

from __future__ import annotations

import os
import sys
from typing import Any, Callable

from . import callers, solves
from .hooks import ImportWatcher, after


def watch_for_processes() -> None:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_parent=note_process, after_in_child=solves.recording.leave_to_parent)
    after(os, "system", note_command)
    actions: dict[str, Callable[[Any], None]] = {
        # Pools of `concurrent.futures`, joblib and Dask all start their workers here.
        "multiprocessing.process": lambda module: after(module.BaseProcess, "start", note_process),
        "subprocess": lambda module: after(module.Popen, "__init__", note_subprocess),
    }
    ImportWatcher(actions).start()


def note_process(*_: Any, **__: Any) -> None:
    if not solves.is_solving():
        solves.recording.note_blind_spot("processes")


def note_command(*_: Any, **__: Any) -> None:
    """Libraries run many programs that solve nothing, as when they ask a solver for its version."""
    if callers.is_called_by_user():
        note_process()


def note_subprocess(_result: None, process: Any, /, *_: Any, **__: Any) -> None:
    if isinstance(process.args, (list, tuple)) and sys.executable in process.args:
        note_process()
    else:
        note_command()
