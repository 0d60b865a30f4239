"""Finds the `return` behind a Pyomo row that is no comparison, such as `return (0, total, 5)`.

No hook runs inside such a rule, so its returns are traced. That is slow, and is spared the rules that do not need it.
"""

from __future__ import annotations

import ast
import sys
from functools import cache
from types import CodeType, FrameType
from typing import Any

from ... import sources
from ...hooks import Ending, attempt
from ...marks import Marks
from ...places import Place, place_of

TRIVIAL_ROWS = ("Feasible", "Infeasible")


def watch_returns(constraint: Any, relations: Marks[Place]) -> Ending | None:
    initializer = vars(constraint).get("_rule") or vars(constraint).get("rule")
    rule: Any = getattr(initializer, "_fcn", None)
    code = getattr(rule, "__code__", None)
    # A debugger's tracing is not ours to replace.
    if code is None or sys.gettrace() or not may_return_no_comparison(code, sources.of_code(code, rule.__globals__)):
        return None
    tracer = Tracer(code)

    def end(_result: Any, _error: BaseException | None) -> None:
        sys.settrace(None)
        for row, place in tracer.rows:
            # All trivial rows share one expression, which has no place.
            relations.put(row.expr if relations.get(row.expr) else row, place)

    sys.settrace(tracer.on_call)
    return end


class Tracer:
    def __init__(self, rule: CodeType) -> None:
        self.rule = rule
        self.returned: Place | None = None
        self.rows: list[tuple[Any, Place]] = []

    def on_call(self, frame: FrameType, _event: str, _argument: Any) -> Any:
        if frame.f_code is self.rule:
            frame.f_trace_lines = False
            return self.on_return
        if self.returned and frame.f_code.co_name == "set_value":
            self.rows.append((frame.f_locals.get("self"), self.returned))
            self.returned = None
        return None

    def on_return(self, frame: FrameType, event: str, value: Any) -> Any:
        if event == "return":
            is_unseen = type(value) is tuple or "Trivial" in type(value).__name__ or is_trivial_class(value)
            self.returned = attempt(place_of, frame) if is_unseen else None
        return self.on_return


def is_trivial_class(value: Any) -> bool:
    return isinstance(value, type) and value.__name__ in TRIVIAL_ROWS


@cache
def may_return_no_comparison(code: CodeType, source: sources.Source | None) -> bool:
    if not source:
        return False
    return any(
        is_no_comparison(value)
        for node in ast.walk(source.tree)
        if isinstance(node, (ast.FunctionDef, ast.Lambda)) and first_line(node) == code.co_firstlineno
        for value in returned_by(node)
    )


def first_line(function: ast.FunctionDef | ast.Lambda) -> int:
    return int(min(part.lineno for part in [function, *getattr(function, "decorator_list", [])]))


def returned_by(function: ast.FunctionDef | ast.Lambda) -> list[ast.expr | None]:
    if isinstance(function, ast.Lambda):
        return [function.body]
    return [node.value for node in ast.walk(function) if isinstance(node, ast.Return)]


def is_no_comparison(value: ast.expr | None) -> bool:
    if isinstance(value, ast.IfExp):
        return is_no_comparison(value.body) or is_no_comparison(value.orelse)
    return isinstance(value, (ast.Tuple, ast.Name)) or (isinstance(value, ast.Attribute) and value.attr in TRIVIAL_ROWS)
