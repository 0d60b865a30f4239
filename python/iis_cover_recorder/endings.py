"""How and where a script ended, and which of the person's files it had loaded."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from os import getcwd
from os.path import isabs
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import NamedTuple

from . import faults, paths, sources
from .sources import Source


class Line(NamedTuple):
    source: Source
    number: int

    def label(self) -> str:
        return self.source.label(self.number)


class Failure(NamedTuple):
    """The exception that ended a script."""

    text: str
    line: Line | None
    # A relative path that led to no file, and the folder in which it was looked for.
    missing_file: tuple[str, str] | None = None
    missing_module: str | None = None
    lacked_input: bool = False
    is_interrupt: bool = False

    def describe(self) -> str:
        """Such as `at roster.py:12 with KeyError: 'ann'`."""
        return f"at {self.line.label()} with {self.text}" if self.line else f"with {self.text}"


def failure_of(error: BaseException) -> Failure | None:
    if isinstance(error, SystemExit) and error.code in (None, 0):
        return None
    line = refused_line(error) or innermost_line(walk_tb(error.__traceback__))
    if isinstance(error, SystemExit):
        return Failure(f"exit status {error.code if isinstance(error.code, int) else 1}", line)
    return Failure(
        faults.describe(error),
        line,
        missing_file(error),
        error.name if isinstance(error, ModuleNotFoundError) else None,
        lacked_input=isinstance(error, EOFError) and error.args == ("EOF when reading a line",),
        is_interrupt=isinstance(error, KeyboardInterrupt),
    )


def refused_line(error: BaseException) -> Line | None:
    """A file that does not compile has no frame."""
    if not isinstance(error, SyntaxError) or not error.filename:
        return None
    source = sources.named(error.filename, "")
    return Line(source, error.lineno or 1) if source and source.is_user_code else None


def line_running_in(frame: FrameType) -> Line | None:
    return innermost_line(reversed(list(walk_stack(frame))))


def innermost_line(outermost_first: Iterable[tuple[FrameType, int]]) -> Line | None:
    found = None
    for frame, number in outermost_first:
        source = sources.of_frame(frame)
        if source and source.is_user_code:
            found = Line(source, number or 1)
    return found


def missing_file(error: BaseException) -> tuple[str, str] | None:
    if isinstance(error, FileNotFoundError) and isinstance(error.filename, str) and not isabs(error.filename):
        with suppress(OSError):
            return error.filename, getcwd()
    return None


def files_used() -> list[str]:
    """A module that failed as it was imported is no longer among the modules, but its source has been looked at."""
    files = [source.path for source in list(sources.by_filename.values()) if source and source.is_user_code]
    return list(dict.fromkeys([*files, *module_files(len(sys.modules))]))


@lru_cache(maxsize=1)
def module_files(_module_count: int) -> list[str]:
    """The result is saved at each solve, and going through thousands of modules takes longer than a small solve."""
    files = []
    for name, module in list(sys.modules.items()):
        with suppress(AttributeError):
            # A module that is loaded lazily would be loaded by a plain look at its attributes.
            filename = object.__getattribute__(module, "__dict__").get("__file__")
            if isinstance(filename, str) and filename.endswith(".py") and sources.is_users(filename, name):
                files.append(paths.as_spelled(filename))
    return files
