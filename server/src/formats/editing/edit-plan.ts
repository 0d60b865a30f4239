import { groupBy } from "../../model/components";
import { lineOf } from "../../model/matrix";
import type { Sides } from "../../model/members";
import { switchColumns } from "../../model/model";
import { tidySum } from "../text/numbers";
import type { BoundStatement, Change, Reading } from "../reading";

export type Side = keyof Sides;

export interface ColumnPlan extends Sides {
  column: number;
  changed: Set<Side>;
  statements: BoundStatement[];
  /** A semi-continuous variable whose bounds now hold zero is an ordinary one, and solvers want it declared so. */
  stopsBeingSemi: boolean;
  becomesSemi: boolean;
}

/** Changes sorted by what they touch. */
export interface EditPlan {
  droppedRows: Set<number>;
  movedRows: Map<number, Partial<Sides>>;
  columns: ColumnPlan[];
}

export function planOf(reading: Reading, changes: readonly Change[]): EditPlan {
  const { model } = reading;
  const direct = changes.flatMap((change) => throughRangeColumn(reading, change));
  const rows = direct.filter(({ kind }) => kind === "row");
  const byColumn = groupBy(
    direct.filter(({ kind }) => kind !== "row"),
    ({ index }) => index,
  );
  const statements = groupBy(
    reading.bounds.filter(({ column }) => byColumn.has(column)),
    ({ column }) => column,
  );
  const switches = switchColumns(model);
  return {
    droppedRows: new Set(rows.filter(({ to }) => !to).map(({ index }) => index)),
    movedRows: new Map(rows.flatMap(({ index, to }) => (to ? [[index, to]] : []))),
    columns: [...byColumn].map(([column, own]) => {
      const sides = { lower: model.columnLower[column], upper: model.columnUpper[column] };
      const changed = new Set(own.map(({ kind }): Side => (kind === "lower" ? "lower" : "upper")));
      for (const { kind, to } of own) {
        if (kind === "lower") sides.lower = to?.lower ?? -Infinity;
        else sides.upper = to?.upper ?? Infinity;
      }
      if (switches.has(column)) {
        sides.lower = Math.max(sides.lower, 0);
        sides.upper = Math.min(sides.upper, 1);
      }
      const wasSemi = model.semi[column] === 1;
      const isSemi =
        own.find((change) => change.isSemi !== undefined)?.isSemi ?? (wasSemi && (sides.lower > 0 || sides.upper < 0));
      return {
        ...sides,
        column,
        changed,
        statements: statements.get(column) ?? [],
        stopsBeingSemi: wasSemi && !isSemi,
        becomesSemi: !wasSemi && isSemi,
      };
    }),
  };
}

/** The coefficient of the slack by which a row is a range, or undefined for any other row. */
export function rangeSlackOf(
  { model, rangeColumns }: Reading,
  row: number,
): { column: number; sign: number } | undefined {
  const column = rangeColumns.get(row);
  if (column === undefined) return undefined;
  const { index, value } = lineOf(model.matrix, row);
  return { column, sign: value[index.indexOf(column)] };
}

/** A range's side is its slack's bound. Moving the equality instead would move the other side too. */
function throughRangeColumn(reading: Reading, change: Change): Change[] {
  const slack = change.kind === "row" ? rangeSlackOf(reading, change.index) : undefined;
  if (!slack || !change.to) return [change];
  const { model } = reading;
  const side = model.rowLower[change.index];
  const growth = slack.sign * tidySum(side, -(change.to.lower ?? change.to.upper ?? side));
  const kind = growth > 0 ? "upper" : "lower";
  const bounds = growth > 0 ? model.columnUpper : model.columnLower;
  return [{ kind, index: slack.column, to: { [kind]: tidySum(bounds[slack.column], growth) } }];
}
