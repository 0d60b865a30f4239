import { bindingMembers, rowCountOf, sidesOf, type MemberId } from "../../model/members";
import { valueAt } from "../../model/point";
import { submodelAround } from "../../model/submodel";
import { PROTECTED } from "../../model/weights";
import type { Search } from "../cover/search";
import type { ExplainedConflict, Relaxed } from "../diagnosis";
import { MixedOracle } from "../integer/mixed-oracle";
import { NOTHING, type Conflict } from "../oracle";
import type { Part } from "../part";
import { DeletionFilter } from "../deletion-filter";
import { pricesOn } from "../prices";
import { relaxedTo } from "./relax";
import { smallerConflict } from "./smaller";

/** The key of a conflict that explains no one member: that of a model with no cover, or the smallest of all. */
const NO_MEMBER = -1;
const MOST_INTEGER_CURES = 25;
const SMALLER_WORK = 25e6;

/** The best conflict that the search met for a cover member: one that no other member explains, with few rows. */
function fromPool(search: Search, member: MemberId, cover: ReadonlySet<MemberId>): Conflict | undefined {
  const resting = search.pool.restingOn(member, cover);
  const entries = resting.length > 0 ? resting : search.pool.holding(member);
  const rank = (conflict: Conflict) => rowCountOf(search.model, conflict) + conflict.members.length / 1e6;
  const ranked = entries.slice(0, 500).map(({ conflict }) => ({ conflict, rank: rank(conflict) }));
  return ranked.reduce<(typeof ranked)[number] | undefined>((a, b) => (a && a.rank <= b.rank ? a : b), undefined)
    ?.conflict;
}

/** A conflict for each cover member, in the whole model's numbering. */
export function knownConflicts({ search, conflicts, piece }: Part, members: readonly MemberId[]): ExplainedConflict[] {
  const cover = new Set(members);
  const found = new Map<Conflict, ExplainedConflict>();
  for (const member of search.hopeless ? [NO_MEMBER] : [...members, NO_MEMBER]) {
    const explained = conflicts.get(member);
    const conflict = explained ?? search.hopeless ?? fromPool(search, member, cover);
    if (!conflict) continue;
    const entry = found.get(conflict) ?? {
      cures: [],
      ...conflict,
      members: conflict.members.map(piece.toParent),
      explains: [],
    };
    if (member !== NO_MEMBER) entry.explains.push(piece.toParent(member));
    found.set(conflict, entry);
  }
  return [...found.values()];
}

/** Gives each cover member an irreducible conflict or, with `smaller`, looks for one with fewer rows. */
export function explainConflicts(part: Part, smaller: boolean): void {
  const { search, conflicts } = part;
  const { context, model, weights } = search;
  const members = search.hopeless ? [NO_MEMBER] : part.members;
  const cover = new Set(members);
  for (const member of members) {
    const others = new Set(members.filter((other) => other !== member));
    if (!smaller && search.best && member !== NO_MEMBER && search.pool.restingOn(member, cover).length === 0) {
      for (const conflict of search.oracle.check(others, true).conflicts) search.addConflict(conflict);
    }
    const known = conflicts.get(member) ?? search.hopeless ?? fromPool(search, member, cover);
    const start = known && smaller ? smallerConflict(search, known, others, SMALLER_WORK / members.length) : known;
    if (!start) continue;

    const filter = new DeletionFilter(context, model, weights, start);
    const record = (cures: (Relaxed | undefined)[]) => {
      const stillExplains =
        member === NO_MEMBER
          ? filter.conflict.members.every((other) => weights[other] === PROTECTED)
          : filter.conflict.members.includes(member);
      if (stillExplains) conflicts.set(member, { ...filter.conflict, explains: [], cures });
    };
    try {
      if (!start.isIrreducible) filter.finish();
    } finally {
      // A smaller conflict replaces the one at hand only once it is irreducible too.
      if (!smaller || filter.conflict.isIrreducible) record([]);
    }
    if (filter.conflict.isIrreducible) record(curesOf(search, filter.conflict));
  }
}

/** The smallest conflict may hold several members of the cover, and so explain none of them alone. It is listed too. */
export function addSmallestConflict({ search, conflicts }: Part): void {
  const { context, model, weights, pool } = search;
  const fewestRows = (all: Conflict[]) => all.toSorted((a, b) => rowCountOf(model, a) - rowCountOf(model, b)).at(0);
  const listed = fewestRows([...conflicts.values()]);
  const known = fewestRows([...conflicts.values(), ...pool.entries.slice(0, 500).map(({ conflict }) => conflict)]);
  if (search.hopeless || conflicts.size < 2 || !listed || !known?.proof) return;
  const start = smallerConflict(search, known, new Set(), SMALLER_WORK / 5) ?? known;
  if (rowCountOf(model, start) >= rowCountOf(model, listed)) return;
  const smallest = new DeletionFilter(context, model, weights, start).finish();
  if (smallest.isIrreducible) conflicts.set(NO_MEMBER, { ...smallest, explains: [], cures: curesOf(search, smallest) });
}

/** For each member of an irreducible conflict, the change that lets the others hold. */
function curesOf({ context, model, weights }: Search, { members, proof }: Conflict): (Relaxed | undefined)[] {
  const { tolerance } = context.options;
  if (proof) {
    return members.map((member, k) => {
      const multiplier = proof.multipliers[k];
      const side = sidesOf(model, member)[multiplier > 0 ? "lower" : "upper"];
      return multiplier === 0 ? undefined : relaxedTo(model, member, side - proof.gap / multiplier, tolerance);
    });
  }
  if (members.length > MOST_INTEGER_CURES) return [];
  const { model: local, fromParent, toParent } = submodelAround(model, members);
  const outside = bindingMembers(local).filter(
    (member) => !members.includes(toParent(member)) && weights[toParent(member)] !== PROTECTED,
  );
  using oracle = new MixedOracle(context, local);
  return members.map((member) => {
    const own = fromParent(member) ?? NO_MEMBER;
    const { point } =
      weights[member] === PROTECTED ? NOTHING : oracle.stretch(new Set(outside), pricesOn(local, [own]));
    return point && relaxedTo(model, member, valueAt(local, own, point), tolerance);
  });
}
