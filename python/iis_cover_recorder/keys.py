"""Which of a script's strings may be stored: only an index or a key of the row. Any other could be a password."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

# Methods of gurobipy, linopy and xarray that take keys, as in `ship.sum(plant, "*")`.
SELECTORS = {"sum", "prod", "select", "sel"}
# Each gives pairs of a key and its value.
PAIRS_BY_KEY = {"items", "iterrows", "groupby"}
# A table may be looked up by a secret, and a secret may be a number. So a name like these says no, whatever else holds.
SECRET_NAME = re.compile(
    r"pass(?:w|phrase|code)|pwd|secret|token|credential|api_?key|licen[cs]e"
    r"|(?:^|_)(?:pw|pass|pin|tok|cred|auth|dsn|url|uri)s?(?:_|$)",
    re.IGNORECASE,
)
# A loop may run over secrets too. Its variable is trusted only with a few words, or a code as short as `m12`.
PLAIN_LABEL = re.compile(r"(?:[^\W\d_]| ){1,20}|[\w .-]{1,6}")
# Libraries replace these in names, each in a way of its own.
PUNCTUATION = re.compile(r"[\W_]+")


@cache
def names_used_as_keys(scope: ast.AST) -> frozenset[str]:
    return frozenset(name for node in ast.walk(scope) for key in keys_in(node) for name in parts_of(key))


def is_secret(name: str) -> bool:
    return SECRET_NAME.search(name) is not None


def is_plain_label(value: object) -> bool:
    return isinstance(value, str) and PLAIN_LABEL.fullmatch(value) is not None


def keys_in(node: ast.AST) -> list[Any]:
    if isinstance(node, ast.Subscript):
        return [node.slice]
    if isinstance(node, ast.DictComp):
        return [node.key]
    if isinstance(node, ast.Call) and method_of(node) in SELECTORS:
        return [*node.args, *(keyword.value for keyword in node.keywords)]
    if isinstance(node, (ast.For, ast.comprehension)) and isinstance(node.target, ast.Tuple):
        return node.target.elts[:1] if method_of(node.iter) in PAIRS_BY_KEY else []
    return []


def method_of(call: ast.AST) -> str | None:
    return call.func.attr if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) else None


def parts_of(key: ast.AST) -> Iterator[str]:
    """The names that a key is made of. In `x[site_of(token)]` there is none: only the call's result is the key."""
    if isinstance(key, ast.Name):
        yield key.id
    elif isinstance(key, (ast.Tuple, ast.Starred, ast.JoinedStr, ast.FormattedValue, ast.BinOp)):
        for part in ast.iter_child_nodes(key):
            yield from parts_of(part)


def strings_in(value: Any) -> list[str]:
    """Of a value in its form for JSON."""
    if isinstance(value, list):
        return [string for item in value for string in strings_in(item)]
    return [value] if isinstance(value, str) else []


def are_all_in(strings: list[str], names: str) -> bool:
    """What is a part of the name of a row, or of one of its variables, is an index however the code came by it."""
    bare = PUNCTUATION.sub("_", names)
    words = (PUNCTUATION.sub("_", string).strip("_") for string in strings)
    return all(word and word in bare for word in words)
