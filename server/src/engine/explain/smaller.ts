import { isRow, type MemberId } from "../../model/members";
import { relaxation } from "../../model/model";
import type { Search } from "../cover/search";
import { LinearMethods } from "../linear/methods";
import type { Conflict, Dropped } from "../oracle";
import { seededRandom, shuffled } from "../random";
import { DeletionFilter } from "../deletion-filter";
import { neighbourhood } from "./window";

const NEAR_ROWS = 1500;
const REWEIGHTINGS = 8;
/** Fresh starts that may fail in a row. */
const PATIENCE = 24;
/** A bound is easier to read than a row, but not free. */
const BOUND_COST = 0.02;
/** A conflict that saves a row by taking in more bounds than this is no easier to read. */
const BOUNDS_PER_ROW = 15;

/**
 * Looks for a conflict with fewer rows that avoids the dropped members. The cheapest vertex of the alternative
 * polyhedron is sparse, and it gets sparser when each multiplier's cost is the inverse of its last value.
 */
export function smallerConflict(
  search: Search,
  known: Conflict,
  dropped: Dropped,
  budget: number,
): Conflict | undefined {
  const { context, model, weights } = search;
  const rowsOf = ({ members }: Conflict) => members.filter((member) => isRow(model, member)).length;
  if (!known.proof || rowsOf(known) <= 1 || rowsOf(known) > NEAR_ROWS / 3) return undefined;
  const end = context.work + budget;
  const near = neighbourhood(model, known.members, Math.min(NEAR_ROWS, 100 + budget / 5000));
  const local = relaxation(near.model);
  const absent = new Set([...dropped].flatMap((member) => near.fromParent(member) ?? []));
  using methods = new LinearMethods(context, local, () => false);
  const polyhedron = methods.polyhedron();
  const random = seededRandom();

  let best = known;
  const patience = rowsOf(known) === 2 || local.rowCount === rowsOf(known) ? 1 : PATIENCE;
  for (let failures = 0; failures < patience && context.work < end; failures++) {
    const noise = new Map<MemberId, number>();
    // Most attempts stay near the best so far, and do without one of its rows.
    const favoured = new Set(failures % 3 === 0 ? [] : best.members.flatMap((member) => near.fromParent(member) ?? []));
    const shunned = shuffled(
      [...favoured].filter((member) => isRow(local, member)),
      random,
    ).slice(0, 1 + (failures % 2));
    const baseCost = (member: MemberId) => {
      if (!noise.has(member))
        noise.set(
          member,
          (failures === 0 ? 1 : Math.exp(5 * random())) *
            (shunned.includes(member) ? 1000 : favoured.has(member) ? 0.1 : 1),
        );
      return (isRow(local, member) ? 1 : BOUND_COST) * (noise.get(member) ?? 1);
    };
    let vertex: Float64Array | undefined;
    let found: Conflict | undefined;
    for (let round = 0, size = Infinity; round < REWEIGHTINGS && context.work < end; round++) {
      const used = vertex?.filter((value) => value > 0).sort() ?? [1];
      const floor = used[used.length >> 2];
      const costOf = (member: MemberId, last: number) =>
        round === 0 ? baseCost(member) : ((isRow(local, member) ? 1 : BOUND_COST) * floor) / (floor + last);
      if (polyhedron.solve(absent, costOf, vertex) !== "optimal") break;
      vertex = polyhedron.vertex();
      const conflict = methods.checker.check(polyhedron.multipliers(vertex.entries()), absent);
      if (!conflict || conflict.proof?.isMarginal) continue;
      const candidate = { ...conflict, members: conflict.members.map(near.toParent) };
      if (!found || rowsOf(candidate) < rowsOf(found)) found = candidate;
      if (conflict.members.length === size) break;
      size = conflict.members.length;
    }
    if (!found) continue;
    if (rowsOf(found) >= 1.3 * rowsOf(best)) continue;
    const shrunk = new DeletionFilter(context, model, weights, found, (bound) => !dropped.has(bound)).finish();
    const isPlainer = (shrunk.members.length - best.members.length) / BOUNDS_PER_ROW < rowsOf(best) - rowsOf(shrunk);
    if (shrunk.isIrreducible && isPlainer && rowsOf(shrunk) <= rowsOf(best)) [best, failures] = [shrunk, 0];
  }
  return best === known ? undefined : best;
}
