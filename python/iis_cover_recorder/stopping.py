"""Tells which line a script is on, just before an editor ends it.

The request is a file, since Windows has no signal for it, and since the script may use any signal itself.
"""

from __future__ import annotations

from _thread import get_ident, start_new_thread
from os import remove
from os.path import exists, join
from sys import _current_frames
from time import sleep
from typing import Callable

from . import faults
from .endings import Line, line_running_in

REQUEST = "stop-request"
# A person does not notice this after a click, and a script does not notice being woken so seldom.
POLL_SECONDS = 0.1


def answer_stop_request(folder: str, tell: Callable[[Line | None], None]) -> None:
    """The thread is not one of `threading`'s, so the script neither lists it nor waits for it."""
    request = join(folder, REQUEST)
    main_thread = get_ident()

    def watch() -> None:
        with faults.contained():
            while not exists(request):
                sleep(POLL_SECONDS)
            tell(line_running_in(_current_frames()[main_thread]))
            remove(request)

    start_new_thread(watch, ())
