"""The three files in the output folder. Each appears whole or not at all, and none replaces a file of the person's."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256
from json import JSONEncoder
from os import makedirs, remove, replace
from os import open as open_descriptor
from os.path import abspath, basename, join, splitext
from time import sleep

from . import lp
from .model import Model
from .places import Place
from .source_map import MAP_SUFFIX, VERSION, Json, source_map

RESULT = "result.json"
RESULT_OPENING = '{\n  "recorder": "iis-cover"'

# Like the functions imported above, this is our own copy, in case the script replaces the original.
open_file = open

# A model and the values in its map are the person's data, so others may not read them.
OWNER_ONLY = 0o600

# Windows refuses to replace or remove a file that another program has open. A virus scanner, an indexer or a reader
# such as our language server soon lets go, and three seconds are not long to wait for one that does not.
LOCK_RETRIES = 30 if os.name == "nt" else 0
LOCK_PAUSE_SECONDS = 0.1


def once_unlocked(change: Callable[..., None], *paths: str) -> None:
    for _ in range(LOCK_RETRIES):
        with suppress(PermissionError):
            return change(*paths)
        sleep(LOCK_PAUSE_SECONDS)
    return change(*paths)


def remove_if_there(path: str) -> None:
    with suppress(FileNotFoundError):
        once_unlocked(remove, path)


def open_privately(path: str, flags: int) -> int:
    return open_descriptor(path, flags, OWNER_ONLY)


class Output:
    def __init__(self, folder: str, script: str) -> None:
        self.folder = abspath(folder)
        self.model_name = splitext(basename(script))[0] + ".lp"
        makedirs(self.folder, exist_ok=True)
        if self.is_foreign(RESULT, RESULT_OPENING):
            raise FileExistsError(f"its {RESULT} is not the recorder's")
        self.remove_model()

    def write_model(self, model: Model, library: str, solve: Place | None) -> None:
        self.step_aside()
        names = lp.variable_names(model)
        content = "".join(lp.lp_lines(model, names)).encode()
        mapped = {
            "version": VERSION,
            "model": {"file": self.model_name, "sha256": sha256(content).hexdigest()},
            "library": library,
            **source_map(model, names, solve, self.folder),
        }
        self.write(self.model_name, [content])
        self.write(self.model_name + MAP_SUFFIX, [JSONEncoder(separators=(",", ":")).encode(mapped).encode(), b"\n"])

    def remove_model(self) -> None:
        self.step_aside()
        for name in (self.model_name, self.model_name + MAP_SUFFIX):
            remove_if_there(join(self.folder, name))

    def write_result(self, result: Json) -> None:
        text = JSONEncoder(indent=2).encode({"recorder": "iis-cover", **result})
        self.write(RESULT, [text.encode(), b"\n"])

    def step_aside(self) -> None:
        """The script may itself write a model of our model's name."""
        while self.is_foreign(self.model_name, lp.HEADER):
            remove_if_there(join(self.folder, self.model_name + MAP_SUFFIX))
            self.model_name = self.model_name.removesuffix(".lp") + ".recorded.lp"

    def is_foreign(self, name: str, opening: str) -> bool:
        try:
            with open_file(join(self.folder, name), "rb") as file:
                return file.read(len(opening)) != opening.encode()
        except FileNotFoundError:
            return False

    def write(self, name: str, parts: Iterable[bytes]) -> None:
        makedirs(self.folder, exist_ok=True)
        partial = join(self.folder, f".{name}.partial")
        # One that a killed run has left would keep its own permissions.
        remove_if_there(partial)
        try:
            with open_file(partial, "xb", opener=open_privately) as file:
                file.writelines(parts)
            once_unlocked(replace, partial, join(self.folder, name))
        finally:
            remove_if_there(partial)
