import { hasBothSigns, lengthOf } from "../../facts/rows";
import type { Argument, Counting, Granularity, Rounding, RouteCount } from "../../model/argument";
import { columnOf, isRow, refOf, type MemberId } from "../../model/members";
import { NEGLIGIBLE } from "../../model/numerics";
import type { ToldCase } from "../../stories/story";
import { apart, count, listOf, short } from "../wording";
import { boundText, chainText } from "./chains";
import type { Names } from "./names";
import { expressionOf } from "./sketch";

/** A reader follows so many cases. */
const MOST_CASES = 3;
/** The loads of a route err by the tolerance, which these digits hide. */
const ROUTE_DIGITS = 4;
/** A total and its steps keep all but the noise of adding rows up. */
const EXACT_DIGITS = 12;
/** More indices than these are no small part of a model. */
const MOST_INDICES = 6;

/** Why whole numbers fail, with no full stop. */
export function argumentText(
  names: Names,
  members: readonly MemberId[],
  argument: Exclude<Argument, { kind: "cases" }>,
): string {
  switch (argument.kind) {
    case "cycle":
      return cycleText(names, members);
    case "routes":
      return routesText(names, members, argument);
    case "granularity":
      return granularityText(names, members, argument);
    case "counting":
      return countingText(names, argument);
  }
}

/** In an argument about routes, only the rows that order the stops have terms of both signs. */
const isOrdering = ({ model }: Names, member: MemberId): boolean => isRow(model, member) && hasBothSigns(model, member);

function cycleText(names: Names, members: readonly MemberId[]): string {
  const ordering = names.statements(members.filter((member) => isOrdering(names, member)));
  const picking = members.filter((member) => !isOrdering(names, member));
  const circle = `whichever choices are made for ${names.statements(picking)}, ${ordering} order some variables in a circle`;
  const isRouting = picking.some((row) => isRow(names.model, row) && lengthOf(names.model, row) > 2);
  return `${circle}, each beyond the one before${isRouting ? ", as when a route's start is ordered like its stops" : ""}`;
}

function routesText(names: Names, members: readonly MemberId[], routes: RouteCount): string {
  const { stops, load, room, allowed, countsStops } = routes;
  const [total, each] = [load, room].map((value) => short(value, ROUTE_DIGITS));
  const ordering = names.statements(members.filter((member) => isOrdering(names, member)));
  const need = countsStops ? `${stops} stops must be visited` : `the ${stops} stops add up to ${total}`;
  const fleet = `only ${count(allowed, "route")} ${allowed === 1 ? "is" : "are"} allowed`;
  return `${need}, but with ${ordering} a route has room for ${each}, and ${fleet}`;
}

function granularityText(
  names: Names,
  members: readonly MemberId[],
  { asking, lower, upper, step }: Granularity,
): string {
  const exact = (value: number) => short(value, EXACT_DIGITS);
  const links = members.filter((member) => !asking.includes(member));
  const total = lower === upper ? exact(lower) : `${exact(lower)} to ${exact(upper)}`;
  const asks = `${names.statements(asking)} ${asking.length === 1 ? "asks" : "ask, taken together,"} for ${total}`;
  const given = links.length > 0 ? `with ${names.statements(links)}, ` : "";
  const below = Math.floor(lower / step);
  const nearest = `the nearest are ${exact(below * step)} and ${exact((below + 1) * step)}`;
  return `${asks}, but ${given}whole numbers make only multiples of ${exact(step)}: ${nearest}`;
}

function roundingText(names: Names, rounding: Rounding): string {
  const row = names.row(rounding.row);
  if (rounding.kind === "route") return `with rows like ${row}, a route has room for ${count(rounding.count, "stop")}`;
  const terms = rounding.counted.map((bound) => ({
    row: rounding.row,
    column: columnOf(names.model, bound),
    value: 1,
  }));
  const sense = rounding.side === "upper" ? "<=" : ">=";
  return `in whole numbers ${row} means ${expressionOf(names, terms)} ${sense} ${rounding.count}`;
}

function countingText(names: Names, { roundings, amounts }: Counting): string {
  const others = roundings.length - 1;
  const more = others > 0 ? ` (and ${count(others, "more such limit")})` : "";
  const sides = [1, -1].map((sign) => amounts.filter(({ amount }) => Math.sign(amount) === sign));
  const [need, allowance] = sides.map((own) => Math.abs(own.reduce((sum, { amount }) => sum + amount, 0)));
  const [needed, allowed] = apart(need, allowance);
  const side = (own: Counting["amounts"], verb: string, amount: string) =>
    `${names.statements(own.map(({ member }) => member))} ${verb}${own.length === 1 ? "s" : ""} ${amount}`;
  const isWeighted = sides[0].some(({ factor }) => Math.abs(factor - 1) > NEGLIGIBLE);
  const allows = sides[1].length > 0 ? side(sides[1], "allow", allowed) : "the other rows allow 0";
  const counted = isWeighted ? "counted so, and weighted" : "counted so";
  return `${roundingText(names, roundings[0])}${more}; ${counted}, ${side(sides[0], "need", needed)}, but ${allows}`;
}

/** Each case as its last step. Of many cases, the first stands for the rest. */
export function casesText(names: Names, cases: readonly ToldCase[]): string {
  const told = cases.map(({ assumed, chain }) => {
    const story = chainText(names, chain, 1);
    if (!assumed) return `otherwise ${story}`;
    const { kind, index } = refOf(names.model, assumed.bound);
    const side = kind === "lower" ? "lower" : "upper";
    return `if ${boundText(names, { column: index, side, value: assumed.value })}, then ${story}`;
  });
  if (told.length <= MOST_CASES) return told.join("; ");
  return `each of ${cases.length} cases fails; for one, ${told[0]}`;
}

/** A conflict for which there is only a solver's word: its statements, and the few indices that it takes, if they are few. */
export function searchText(names: Names, members: readonly MemberId[], failure: string): string {
  const rows = members.filter((member) => isRow(names.model, member));
  const indicesOf = (own: readonly MemberId[]) => new Set(own.flatMap((row) => names.familyOf(row).indicesOf(row)));
  const used = indicesOf(rows);
  const families = new Set(rows.map((row) => names.familyOf(row)));
  const isSmallPart =
    used.size > 0 &&
    used.size <= MOST_INDICES &&
    used.size < indicesOf([...families].flatMap(({ items }) => items)).size;
  const part = isSmallPart ? `; the indices ${listOf([...used], Infinity)} are enough for that` : "";
  return `a search found that ${names.statementsAndBounds(members)} ${failure}${part}`;
}
