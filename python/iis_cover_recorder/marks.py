"""Three ways to remember the places of a library's rows and variables: on them, beside them, and by their numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from sys import _getframe, getrefcount
from typing import Any, Callable, Generic, TypeVar

from .hooks import Arguments, Ending, Keywords, around
from .model import Changes
from .places import Place, Site, here, items_of_place
from .solves import is_solving

PLACE = "_iis_cover_place"
LOWER_PLACE = "_iis_cover_lower_place"
UPPER_PLACE = "_iis_cover_upper_place"
TYPE_PLACE = "_iis_cover_type_place"
CHANGES = "_iis_cover_changes"
VARIABLE_KEYS = (PLACE, LOWER_PLACE, UPPER_PLACE, TYPE_PLACE)
RECORDS = "_iis_cover_records"

# Below this size a table is not worth sweeping.
FIRST_SWEEP = 10_000
# The references that `sweep` itself holds: a list, a loop's variable and the argument of `getrefcount`.
OWN_REFERENCES = 3
# Those of `check_waiting`: a list, a slice of it and the argument of `getrefcount`.
OWN_WAITING_REFERENCES = 3


def mark(thing: Any, place: Place | None, key: str = PLACE) -> None:
    vars(thing)[key] = place


def marked(thing: Any, key: str = PLACE) -> Place | None:
    # What has been through a pickle has an empty tuple.
    return getattr(thing, "__dict__", {}).get(key) or None


def with_change(changes: Changes | None, place: Place | None) -> Changes:
    """Each statement is there once, as it last ran."""
    if not changes or not place:
        return (place,) if place else changes or ()
    return (*(other for other in changes if other and other[0].statement != place[0].statement), place)


def mark_change(row: Any, place: Place | None) -> None:
    vars(row)[CHANGES] = with_change(vars(row).get(CHANGES), place)


def changes_of(row: Any) -> Changes:
    changes: Changes = vars(row).get(CHANGES, ())
    return changes


class Unpickled:
    """Comes out of a pickle or a deep copy as an empty tuple, so that neither depends on us."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return tuple, ()


Mark = TypeVar("Mark")


class Marks(Unpickled, Generic[Mark]):
    """The places of objects that take no attributes or weak references. It lets go of those that only it holds."""

    def __init__(self) -> None:
        self.places: dict[int, Mark | None] = {}
        self.held: list[object] = []
        self.next_sweep = FIRST_SWEEP

    def put(self, thing: object, place: Mark | None) -> None:
        identity = id(thing)
        if identity not in self.places:
            self.held.append(thing)
        self.places[identity] = place
        if len(self.held) > self.next_sweep:
            self.sweep()

    def get(self, thing: object) -> Mark | None:
        return self.places.get(id(thing))

    def copy_from(self, marks: Marks[Mark], originals: Iterable[object], copies: Iterable[object]) -> None:
        for original, copy in zip(originals, copies):
            if place := marks.get(original):
                self.put(copy, place)

    def sweep(self) -> None:
        swept, self.held = self.held, []
        for thing in swept:
            if getrefcount(thing) > OWN_REFERENCES:
                self.held.append(thing)
            else:
                del self.places[id(thing)]
        self.next_sweep = max(FIRST_SWEEP, 2 * len(self.held))


class ChangeMarks(Marks[Changes]):
    def add(self, row: object, place: Place | None) -> None:
        self.put(row, with_change(self.get(row), place))

    def of(self, row: object) -> Changes:
        return self.get(row) or ()


class BulkMarks(Marks[Place]):
    """For objects that are made for every row. Their places wait in flat lists until one is needed.

    Making an object for each place would set off the garbage collector, which then goes through the whole model.
    """

    def __init__(self) -> None:
        super().__init__()
        # For each object in turn: the items of its place, and then itself.
        self.waiting: defaultdict[Site, list[Any]] = defaultdict(list)
        self.count_waiting = 0
        self.next_check = FIRST_SWEEP

    def note_made(self, arguments: Arguments, _keywords: Keywords) -> None:
        """A note for `after_each` on `__init__`."""
        items = items_of_place(_getframe(2))
        if items:
            items.append(arguments[0])
            self.waiting[items[0]].extend(items)
            self.count_waiting += 1
            if self.count_waiting > self.next_check:
                self.check_waiting()

    def put(self, thing: object, place: Place | None) -> None:
        if self.waiting:
            self.put_waiting()
        super().put(thing, place)

    def get(self, thing: object) -> Place | None:
        if self.waiting:
            self.put_waiting()
        return self.places.get(id(thing))

    def check_waiting(self) -> None:
        """Only what has been put can be swept."""
        self.next_check *= 2
        for site, entries in list(self.waiting.items()):
            things = entries[site.place_length :: site.place_length + 1]
            if min(map(getrefcount, things)) <= OWN_WAITING_REFERENCES:
                self.put_waiting()
                return

    def put_waiting(self) -> None:
        self.count_waiting = 0
        self.next_check = FIRST_SWEEP
        while self.waiting:
            site, entries = self.waiting.popitem()
            length = site.place_length
            for start in range(0, len(entries), length + 1):
                super().put(entries[start + length], Place(entries[start : start + length]))


class ModelMarks(Unpickled):
    """The places in one model whose rows and variables are lasting objects."""

    def __init__(self) -> None:
        self.made: Marks[Place] = Marks()
        self.lower: Marks[Place] = Marks()
        self.upper: Marks[Place] = Marks()
        self.types: Marks[Place] = Marks()
        self.changes = ChangeMarks()

    def of_variable(self, variable: object) -> dict[str, Any]:
        return _variable_places(*(marks.get(variable) for marks in (self.made, self.lower, self.upper, self.types)))

    def copy_from(self, marks: ModelMarks, originals: list[object], copies: list[object]) -> None:
        for name in ("made", "lower", "upper", "types", "changes"):
            getattr(self, name).copy_from(getattr(marks, name), originals, copies)


class Numbered(list[Any]):
    """What is known of each row or column, by its number."""

    def at(self, number: int) -> Any:
        return self[number] if number < len(self) else None

    def put(self, number: int, entry: Any) -> None:
        if number == len(self):
            self.append(entry)
        else:
            self.fill(number, number + 1, entry)

    def fill(self, start: int, end: int, entry: Any) -> None:
        self.extend([None] * (start - len(self)))
        self[start:end] = [entry] * (end - start)

    def delete(self, numbers: Iterable[int]) -> None:
        gone = set(numbers)
        self[:] = [entry for number, entry in enumerate(self) if number not in gone]


class Ledger(Unpickled):
    """The places in one model whose rows and variables are known by number."""

    def __init__(self) -> None:
        self.rows = Numbered()
        self.columns = Numbered()
        self.lower = Numbered()
        self.upper = Numbered()
        self.types = Numbered()
        self.changes = Numbered()
        self.sets = Numbered()

    def of_variable(self, column: int) -> dict[str, Any]:
        return _variable_places(*(own.at(column) for own in (self.columns, self.lower, self.upper, self.types)))

    def note_change(self, row: int, place: Place | None) -> None:
        self.changes.put(row, with_change(self.changes.at(row), place))

    def changes_of(self, row: int) -> Changes:
        return self.changes.at(row) or ()

    def delete_rows(self, rows: list[int]) -> None:
        self.rows.delete(rows)
        self.changes.delete(rows)

    def delete_columns(self, columns: list[int]) -> None:
        for entries in (self.columns, self.lower, self.upper, self.types):
            entries.delete(columns)

    def copy_from(self, ledger: Ledger) -> None:
        for name, entries in vars(ledger).items():
            setattr(self, name, Numbered(entries))


Records = TypeVar("Records")


def records_of(model: Any, kind: type[Records]) -> Records:
    """They are kept on the model, and so go when it does."""
    records = vars(model).get(RECORDS)
    if not isinstance(records, kind):
        records = vars(model)[RECORDS] = kind()
    return records


def forget(model: Any) -> None:
    vars(model).pop(RECORDS, None)


def hook_growth(owner: type, names: str, count: Callable[[Any], int], entries: Callable[[Any], Numbered]) -> None:
    """Whatever these methods add to a model is laid at the statement that calls them."""

    def begin(model: Any, /, *_arguments: Any, **_keywords: Any) -> Ending | None:
        if is_solving():
            return None
        before = count(model)

        def end(_result: Any, _error: BaseException | None) -> None:
            entries(model).fill(before, max(before, count(model)), here())

        return end

    around(owner, names, begin)


def _variable_places(made: object, lower: object, upper: object, typed: object) -> dict[str, Any]:
    """Where a variable was made and where each bound and its type were last set, as keyword arguments."""
    return {"place": made, "lower_place": lower, "upper_place": upper, "type_place": typed}
