import { columnsOf, lineOf } from "./matrix";
import { columnOf, isRow, lowerOf, upperOf, type MemberId } from "./members";
import { hiddenColumnsOf, specialRows, type Model } from "./model";
import { submodel, type Submodel } from "./submodel";

/** The members' rows, and the rows nearest to them, up to a number. */
export function neighbourhood(model: Model, members: readonly MemberId[], mostRows: number): Submodel {
  const byColumn = columnsOf(model);
  const rows = new Set(members.filter((member) => isRow(model, member)));
  const bounded = members.filter((member) => !isRow(model, member)).map((bound) => columnOf(model, bound));
  const visited = new Set<number>();
  const visit = (column: number) => {
    if (visited.has(column)) return;
    visited.add(column);
    for (const row of lineOf(byColumn, column).index) if (rows.size < mostRows) rows.add(row);
  };
  bounded.forEach(visit);
  for (const row of rows) if (rows.size < mostRows) lineOf(model.matrix, row).index.forEach(visit);
  return submodel(model, [...rows], bounded);
}

/**
 * A neighbourhood whose variables keep a point's values wherever they reach outside it. A solution of the window, with
 * the rest of that point, solves the whole model. Its conflicts prove nothing.
 */
export function windowAround(
  model: Model,
  members: readonly MemberId[],
  point: Float64Array,
  mostRows: number,
): Submodel {
  const near = neighbourhood(model, members, mostRows);
  const inner = columnsOf(near.model);
  const outer = columnsOf(model);
  const switches = new Set(specialRows(model).flatMap((row) => hiddenColumnsOf(model, row)));
  const pinned = new Set<MemberId>();
  near.columns.forEach((column, local) => {
    const isInside = lineOf(inner, local).index.length === lineOf(outer, column).index.length && !switches.has(column);
    if (isInside) return;
    near.model.columnLower[local] = near.model.columnUpper[local] = point[column];
    near.model.semi[local] = 0;
    pinned.add(lowerOf(model, column)).add(upperOf(model, column));
  });
  return { ...near, fromParent: (member) => (pinned.has(member) ? undefined : near.fromParent(member)) };
}
