import { implicationOf } from "../../facts/implication";
import { isBinary, rightHandSide } from "../../facts/rows";
import { isRow, sidesOf } from "../../model/members";
import { NEGLIGIBLE } from "../../model/numerics";
import type { Chain, Step } from "../../stories/chain";
import { apart, count, grouped, short } from "../wording";
import { consequenceText } from "./implications";
import type { Names } from "./names";

/** What taking off a big M leaves beyond these is noise. */
const NET_DECIMALS = 7;

/** A chain through whole numbers, in so many steps at most. Each names its row, and a binary is told by its value. */
export function chainText(names: Names, { steps, defeated }: Chain, mostSteps: number): string {
  const told = steps.map((step, k) => stepText(names, step, (steps.at(k + 1) ?? defeated).premises));
  const skipped = steps.length - mostSteps;
  const last = `after ${count(skipped, mostSteps > 1 ? "more step" : "step")} ${told.at(-1) ?? ""}`;
  const shown = skipped > 0 ? [...told.slice(0, mostSteps - 1), last] : told;
  return [...shown, endText(names, defeated)].join(", so ");
}

/** Such as `x = 1`, or `level <= 40`. */
export function boundText(names: Names, { column, side, value }: Pick<Step, "column" | "side" | "value">): string {
  const isSet = isBinary(names.model, column) && value === Number(side === "lower");
  const sense = side === "lower" ? ">=" : "<=";
  return `${names.column(column)} ${isSet ? "=" : sense} ${short(value)}`;
}

/** `beside` are the bounds that the next step rests on. Those that follow in the same way are counted. */
function stepText(names: Names, step: Step, beside: readonly Step[]): string {
  const { model } = names;
  if (!isRow(model, step.by)) return boundText(names, step);
  const isAlike = (other: Step) =>
    isRow(model, other.by) && other.side === step.side && names.familyOf(other.by) === names.familyOf(step.by);
  const alike = beside.filter((other) => other.column !== step.column && isAlike(other)).length;
  const whole = step.isRounded && !isBinary(model, step.column) ? ", as a whole number" : "";
  const more = alike > 0 ? `, and likewise ${grouped(alike)} more` : "";
  return `${boundText(names, step)} (by ${names.row(step.by)}${whole}${more})`;
}

function endText(names: Names, { member, side, limit, reaches, premises }: Chain["defeated"]): string {
  const { model } = names;
  const name = names.member(member);
  if (!isRow(model, member)) return `${name}, ${short(sidesOf(model, member)[side])}, cannot hold`;
  const best = side === "upper" ? "at least" : "at most";
  const implication = implicationOf(model, member);
  if (implication) {
    const valueOf = (column: number) => premises.find((step) => step.column === column)?.value ?? NaN;
    const switched = [...implication.on, ...implication.off].map(({ column, value }) => value * valueOf(column));
    const bigM = switched.reduce((sum, term) => sum + term, 0);
    const isOn = Math.abs(rightHandSide(model, member) - bigM - implication.limit) <= NEGLIGIBLE * Math.abs(bigM);
    const [net] = apart(Number((reaches - bigM).toFixed(NET_DECIMALS)), implication.limit);
    if (isOn) return `${name} needs ${consequenceText(names, implication)}, but that is ${best} ${net}`;
  }
  const [own, wanted] = apart(reaches, limit);
  return `${name} comes to ${best} ${own}, but ${side === "upper" ? "allows" : "needs"} ${wanted}`;
}
