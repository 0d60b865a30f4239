"""Does what `taskkill /pid N /t /f` does on Windows. Wine 8's own refuses `/t`."""

import ctypes
import os
import signal
import sys
from ctypes import wintypes

SNAPSHOT_OF_PROCESSES = 2


class ProcessEntry(ctypes.Structure):
    _fields_ = (
        ("size", wintypes.DWORD),
        ("usage", wintypes.DWORD),
        ("pid", wintypes.DWORD),
        ("heap", ctypes.c_size_t),
        ("module", wintypes.DWORD),
        ("threads", wintypes.DWORD),
        ("parent", wintypes.DWORD),
        ("priority", wintypes.LONG),
        ("flags", wintypes.DWORD),
        ("program", ctypes.c_char * wintypes.MAX_PATH),
    )


def parents():
    kernel = ctypes.windll.kernel32
    snapshot = kernel.CreateToolhelp32Snapshot(SNAPSHOT_OF_PROCESSES, 0)
    entry = ProcessEntry(size=ctypes.sizeof(ProcessEntry))
    is_read = kernel.Process32First(snapshot, ctypes.byref(entry))
    while is_read:
        yield entry.pid, entry.parent
        is_read = kernel.Process32Next(snapshot, ctypes.byref(entry))


def kill_tree(root, parent_of):
    for pid, parent in parent_of.items():
        if parent == root:
            kill_tree(pid, parent_of)
    os.kill(root, signal.SIGTERM)


match sys.argv[1:]:
    case ["/pid", pid, "/t", "/f"]:
        kill_tree(int(pid), dict(parents()))
    case _:
        sys.exit(1)
