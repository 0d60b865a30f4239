import { isRow, sidesOf, type MemberId } from "../../model/members";
import type { Model } from "../../model/model";
import { brokenMembers, valueAt } from "../../model/point";
import { wholeModel } from "../../model/submodel";
import type { Search } from "../cover/search";
import type { Relaxed } from "../diagnosis";
import { oracleFor } from "../oracles";
import type { Part } from "../part";
import type { Accepts } from "./explain";
import { pricesOn } from "../prices";
import { relaxedTo } from "./relax";
import { windowAround } from "./window";

/** In a model with more rows, alternatives are sought in a window around each conflict. */
const LARGE = 5000;
const WINDOW_ROWS = 300;
const WORK_LIMIT = 50e6;

interface Option {
  member: MemberId;
  relaxTo: Relaxed;
  /** The change, relative to the side that it moves. */
  size: number;
  point: () => Float64Array;
}

/** Finds what can stand in for each cover member, and with `maySwap` puts the most plausible in the cover. */
export function findAlternatives(part: Part, accepts: Accepts, maySwap: boolean): void {
  const { search, repairs } = part;
  const { context, model } = search;
  const isMorePlausible = (a: Option, b: Option) =>
    Number(isRow(model, b.member)) - Number(isRow(model, a.member)) || a.size - b.size;

  const visit = (member: MemberId, swaps: boolean, end: number) => {
    const options: Option[] = [];
    const before = search.best;
    let isComplete = false;
    try {
      isComplete = collectOptions(search, member, accepts, end, options);
    } finally {
      options.sort(isMorePlausible);
      const own = options.find((option) => option.member === member);
      const isBetter = swaps && own && isMorePlausible(options[0], own) < -1e-9;
      const chosen = isBetter ? options[0] : own;
      if (isBetter) search.best = search.coverAt(options[0].point());
      // What was found for the other members held beside the old cover.
      if (search.best !== before) repairs.clear();
      const alternatives = options
        .filter((option) => option !== chosen)
        .map(({ member, relaxTo }) => ({ member, relaxTo }));
      const kept = chosen?.member ?? member;
      repairs.set(kept, { member: kept, alternatives, mayHaveMore: !isComplete });
    }
  };
  const members = () => search.best?.members ?? [];
  const visitAll = (waiting: MemberId[], swaps: boolean) => {
    const start = context.work;
    // Each member has its share of the work, and whatever those before it left over.
    waiting.forEach((member, i) => visit(member, swaps, start + (WORK_LIMIT * (i + 1)) / waiting.length));
  };
  visitAll(members(), maySwap);
  visitAll(
    members().filter((member) => !repairs.has(member)),
    false,
  );
}

/** Adds the members, this one included, that alone can complete the rest of the cover. Returns whether those are all. */
function collectOptions(search: Search, member: MemberId, accepts: Accepts, end: number, options: Option[]): boolean {
  const { context, model, weights, best, pool } = search;
  if (!best || context.work > end) return false;
  const cover = new Set(best.members);
  const resting = () => pool.restingOn(member, cover);
  if (resting().length === 0 && model.rowCount <= LARGE)
    search.check(new Set(best.members.filter((other) => other !== member)), true);
  const [first, ...others] = resting().toSorted((a, b) => a.clause.length - b.clause.length);
  if (search.best !== best || resting().length === 0) return false;
  let candidates = first.clause.filter((candidate) => weights[candidate] === weights[member] && candidate !== member);
  const keepThoseIn = (members: readonly MemberId[]) => {
    const set = new Set(members);
    candidates = candidates.filter((candidate) => set.has(candidate));
  };
  for (const { clause } of others) keepThoseIn(clause);

  const isWindow = model.rowCount > LARGE && first.clause.length < LARGE / 4;
  const scope = isWindow
    ? windowAround(model, first.conflict.members, best.point, WINDOW_ROWS + 2 * first.clause.length)
    : wholeModel(model);
  using own = isWindow ? oracleFor(context, scope.model) : undefined;
  const dropped = new Set(best.members.flatMap((other) => (other === member ? [] : (scope.fromParent(other) ?? []))));
  let isComplete = !isWindow;
  for (let candidate: MemberId | undefined = member; candidate !== undefined; candidate = candidates.shift()) {
    const local = scope.fromParent(candidate);
    if (context.work > end) return false;
    if (local === undefined) continue;
    const { point, conflicts } = (own ?? search.oracle).stretch(dropped, pricesOn(scope.model, [local]));
    for (const { members } of point ? [] : conflicts) keepThoseIn(members.map(scope.toParent));
    for (const conflict of point || isWindow ? [] : conflicts)
      if (conflict.proof?.isMarginal === false) search.addConflict(conflict);
    const lifted = () => {
      const whole = best.point.slice();
      point?.forEach((value, column) => (whole[scope.columns[column]] = value));
      return whole;
    };
    isComplete &&= point !== undefined || conflicts.length > 0;
    if (!point || !accepts(lifted)) continue;
    const value = valueAt(scope.model, local, point);
    const relaxTo = relaxedTo(model, candidate, value, context.options.tolerance);
    // A point that breaks fewer members would be a lighter cover, which is for the search to find.
    const breaksAll = brokenMembers(scope.model, point, context.options.tolerance).length === dropped.size + 1;
    if (relaxTo && breaksAll)
      options.push({ member: candidate, relaxTo, size: relativeChange(model, candidate, value), point: lifted });
  }
  return isComplete;
}

/** A side of zero is usually structure, such as a balance, and not data that may be mistyped. It ranks last. */
function relativeChange(model: Model, member: MemberId, value: number): number {
  const { lower, upper } = sidesOf(model, member);
  const side = value < lower ? lower : upper;
  const change = Math.abs(value - side);
  return side === 0 ? 2 + change / (1 + change) : change / Math.max(Math.abs(side), Math.abs(value));
}
