"""Builds the source map. Its format is in docs/source-maps.md."""

from __future__ import annotations

from dataclasses import dataclass, field
from os import sep
from os.path import relpath
from typing import Any

from .model import Model
from .places import Place, Site
from .sources import Source
from .statements import Statement
from .values import to_json

VERSION = 1
MAP_SUFFIX = ".map.json"
UNKNOWN = -1

Json = dict[str, Any]


@dataclass
class Entry:
    """A statement, with the place of each row, variable, bound or set that it made."""

    statement: Statement
    kind: str
    argument: str | None
    places: list[Place] = field(default_factory=list)
    matrix_rows: list[int | None] = field(default_factory=list)


class StatementTable:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.numbers: dict[tuple[Statement, str, str | None], int] = {}

    def add(self, place: Place | None, kind: str, argument: str | None = None, matrix_row: int | None = None) -> int:
        if not place:
            return UNKNOWN
        key = (place.site.statement, kind, argument)
        number = self.numbers.setdefault(key, len(self.entries))
        if number == len(self.entries):
            self.entries.append(Entry(*key))
        self.entries[number].places.append(place)
        self.entries[number].matrix_rows.append(matrix_row)
        return number


def source_map(model: Model, names: list[str], solve: Place | None, folder: str) -> Json:
    table = StatementTable()
    call = solve if model.is_made_by_solve else None
    rows = [table.add(row.place or call, "rows", row.argument, row.number) for row in model.rows]
    sets = [table.add(members.place, "sets") for members in model.sets]
    variables = [table.add(variable.place or call, "variables") for variable in model.variables]
    bounds = changed_bounds(model, table)
    solve_statement = table.add(solve, "solve")
    sources = list(dict.fromkeys(entry.statement.source for entry in table.entries))
    return {
        "sources": [source_json(source, folder) for source in sources],
        "statements": [entry_json(entry, sources.index(entry.statement.source)) for entry in table.entries],
        "solve": solve_statement,
        "rows": rows,
        "sets": sets,
        "variables": {"names": names, "statements": variables},
        "bounds": bounds,
    }


def changed_bounds(model: Model, table: StatementTable) -> Json:
    bounds: Json = {"variables": [], "sides": [], "statements": []}
    for column, variable in enumerate(model.variables):
        for side, place in (("lower", variable.lower_place), ("upper", variable.upper_place)):
            if place:
                bounds["variables"].append(column)
                bounds["sides"].append(side)
                bounds["statements"].append(table.add(place, "bounds"))
    return bounds


def source_json(source: Source, folder: str) -> Json:
    return {
        "path": relative(source.path, folder) if source.is_user_code else source.path,
        "absolutePath": source.path,
        **({} if source.cell is None else {"cell": source.cell}),
        "sha256": source.fingerprint,
        "isUserCode": source.is_user_code,
    }


def relative(path: str, folder: str) -> str:
    try:
        return relpath(path, folder).replace(sep, "/")
    except ValueError:
        # They are on different drives.
        return path


def entry_json(entry: Entry, source: int) -> Json:
    statement = entry.statement
    result: Json = {
        "kind": entry.kind,
        "source": source,
        "line": statement.line,
        "column": statement.column,
        "endLine": statement.end_line,
        "endColumn": statement.end_column,
        "text": statement.text,
        "same": {},
        "varying": {},
    }
    for name, values in values_by_name(entry.places).items():
        if values.count(values[0]) < len(values):
            result["varying"][name] = values
        elif values[0] is not None:
            result["same"][name] = values[0]
    if entry.argument:
        result["argument"] = entry.argument
    if any(number is not None for number in entry.matrix_rows):
        result["matrixRows"] = entry.matrix_rows
    return result


def values_by_name(places: list[Place]) -> dict[str, list[Any]]:
    """One statement may have several sites, whose names differ."""
    members: dict[Site, list[int]] = {}
    for member, place in enumerate(places):
        members.setdefault(place[0], []).append(member)
    columns: dict[str, list[Any]] = {}
    for site, of_site in members.items():
        for at, name in enumerate(site.names, Place.FIRST_VALUE):
            column = columns.setdefault(name, [None] * len(places))
            last = converted = None
            for member in of_site:
                value = places[member][at]
                if value is not last:
                    last, converted = value, to_json(value)
                column[member] = converted
    return columns
