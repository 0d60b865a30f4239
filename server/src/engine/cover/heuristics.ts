import { largestEntry } from "../../model/matrix";
import { bindingMembers, isRow, sidesOf, type MemberId } from "../../model/members";
import type { Model } from "../../model/model";
import { valueAt } from "../../model/point";
import { PROTECTED } from "../../model/weights";
import { seededRandom, shuffled } from "../random";
import type { Steps } from "./branch-and-cut";
import { isLighter } from "./granularity";
import type { Cover, Search } from "./search";

const REWEIGHTINGS = 5;
/** After this many fruitless moves the local search starts afresh. */
const PATIENCE = 40;

export function violationAt(model: Model, member: MemberId, point: Float64Array): number {
  const { lower, upper } = sidesOf(model, member);
  const value = valueAt(model, member, point);
  return Math.max(0, lower - value, value - upper);
}

/** Each droppable member's weight for a unit of violation, where a row's unit is its largest coefficient. */
export function unitPrices({ model, weights }: Search): Map<MemberId, number> {
  const members = bindingMembers(model).filter((member) => weights[member] !== PROTECTED);
  const heaviest = members.reduce((most, member) => Math.max(most, weights[member]), 0);
  const priceOf = (member: MemberId) => {
    const unit = isRow(model, member) ? largestEntry(model.matrix, member) || 1 : 1;
    return Math.max(weights[member] / heaviest, 1e-4) / unit;
  };
  return new Map(members.map((member) => [member, priceOf(member)]));
}

/** Restores each member of a cover that the rest can live with. */
export function* putBack(search: Search, cover: Cover, order = cover.members): Steps<Cover> {
  for (const member of order) {
    const dropped = new Set(cover.members);
    if (search.isClosed || !dropped.has(member) || search.pool.restingOn(member, dropped).length > 0) continue;
    dropped.delete(member);
    const { point } = search.check(dropped, true);
    if (point) cover = search.coverAt(point);
    yield;
  }
  return cover;
}

/**
 * Finds ever better covers by elastic programs. Making the members that are most broken cheap, again and again, gathers
 * the violation in few of them. A move insists on some members of the current cover, and lets others break instead.
 */
export function* improveCovers(search: Search): Steps {
  const { model } = search;
  const random = seededRandom();
  const prices = unitPrices(search);

  function* descend(start: Map<MemberId, number>): Steps<Cover | undefined> {
    let best: Cover | undefined;
    for (let round = 0, current = start; round < REWEIGHTINGS && !search.isClosed; round++) {
      const { point } = search.oracle.stretch(new Set(), current);
      yield;
      if (!point) break;
      const cover = search.offer(point);
      if (best && !isLighter(cover.weight, best.weight)) break;
      best = cover;
      current = new Map(start);
      for (const member of cover.members) current.set(member, (start.get(member) ?? 0) * (0.02 + 0.1 * random()));
    }
    if (!best) return undefined;
    const { point } = best;
    const cost = (member: MemberId) => violationAt(model, member, point) * (prices.get(member) ?? 0);
    return yield* putBack(search, best, best.members.toSorted((a, b) => cost(a) - cost(b)));
  }

  let current = yield* descend(prices);
  if (search.best && (!current || search.best.weight < current.weight)) current = search.best;
  for (let failures = 0; current && !search.isClosed; ) {
    const start = new Map([...prices].map(([member, price]) => [member, price * (0.5 + random())]));
    const isRestart = ++failures > PATIENCE;
    const members = shuffled(current.members, random);
    const insisted = 1 + Math.floor(random() * random() * (isRestart ? members.length : Math.min(members.length, 5)));
    members.forEach((member, i) => start.set(member, (start.get(member) ?? 0) * (i < insisted ? 30 : 0.01)));
    const found = yield* descend(start);
    if (!found) continue;
    if (isRestart || isLighter(found.weight, current.weight)) failures = 0;
    if (isRestart || !isLighter(current.weight, found.weight)) current = found;
  }
}
