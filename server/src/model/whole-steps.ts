import { lineOf } from "./matrix";
import { columnOf, isRow, sidesOf, type MemberId } from "./members";
import type { Model } from "./model";

/** Whether a member limits a count: an integer variable, or a sum of them with whole coefficients. */
export function limitsACount(model: Model, member: MemberId): boolean {
  if (!isRow(model, member)) return model.integer[columnOf(model, member)] === 1;
  if (model.indicators.has(member) || model.products.has(member)) return false;
  const { index, value } = lineOf(model.matrix, member);
  return index.every((column, k) => model.integer[column] && Number.isInteger(value[k]));
}

/** Whether a point that breaks the member does so by a whole number, and so by 1 at least. */
export function breaksInWholeSteps(model: Model, member: MemberId): boolean {
  const { lower, upper } = sidesOf(model, member);
  return [lower, upper].every((side) => side === Math.trunc(side)) && limitsACount(model, member);
}
