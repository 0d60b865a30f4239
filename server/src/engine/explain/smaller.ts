import { isRow, rowCountOf, type MemberId } from "../../model/members";
import { relaxation, type Model } from "../../model/model";
import type { Context } from "../context";
import type { Search } from "../cover/search";
import { DeletionFilter } from "../deletion-filter";
import { LinearMethods } from "../linear/methods";
import type { Conflict, Dropped } from "../oracle";
import { seededRandom, shuffled } from "../random";
import { neighbourhood } from "./window";

const NEAR_ROWS = 1500;
const REWEIGHTINGS = 8;
/** Fresh starts that may fail in a row. */
const PATIENCE = 24;
/** A bound is easier to read than a row, but not free. */
const BOUNDS_PER_ROW = 16;
/** Only a vertex this near the best is worth filtering. */
const PROMISING = 1.3;

const lengthOf = (model: Model, conflict: Conflict) =>
  rowCountOf(model, conflict) + (conflict.members.length - rowCountOf(model, conflict)) / BOUNDS_PER_ROW;

/** Looks near a conflict for one that is shorter to read, and avoids the dropped members. */
export function smallerConflict(
  { context, model, weights }: Search,
  known: Conflict,
  dropped: Dropped,
  budget: number,
): Conflict | undefined {
  const rows = rowCountOf(model, known);
  if (!known.proof || rows <= 1 || rows > NEAR_ROWS / 3) return undefined;
  const end = context.work + budget;
  const near = neighbourhood(model, known.members, Math.min(NEAR_ROWS, 100 + budget / 5000));
  const local = relaxation(near.model);
  const localOf = (members: Iterable<MemberId>) => [...members].flatMap((member) => near.fromParent(member) ?? []);
  const absent = new Set(localOf(dropped));
  using methods = new LinearMethods(context, local, () => false);
  const random = seededRandom();

  let best = known;
  const patience = rows === 2 || local.rowCount === rows ? 1 : PATIENCE;
  for (let attempt = 0, failures = 0; failures < patience && context.work < end; attempt++, failures++) {
    // Most attempts stay near the best so far, and do without one or two of its rows.
    const favoured = new Set(attempt % 3 === 0 ? [] : localOf(best.members));
    const shunned = shuffled(
      [...favoured].filter((member) => isRow(local, member)),
      random,
    ).slice(0, 1 + (attempt % 2));
    const noise = new Map<MemberId, number>();
    const costOf = (member: MemberId) => {
      const factor = noise.get(member) ?? (attempt === 0 ? 1 : Math.exp(5 * random()));
      noise.set(member, factor);
      return factor * (shunned.includes(member) ? 1000 : favoured.has(member) ? 0.1 : 1);
    };
    const vertex = sparseVertex(context, methods, local, absent, costOf, end);
    if (!vertex || lengthOf(local, vertex) >= PROMISING * lengthOf(model, best)) continue;
    const found = { ...vertex, members: vertex.members.map(near.toParent) };
    for (const mayJoin of [undefined, (bound: MemberId) => !dropped.has(bound)]) {
      const shrunk = new DeletionFilter(context, model, weights, found, mayJoin).finish();
      if (shrunk.isIrreducible && lengthOf(model, shrunk) < lengthOf(model, best)) [best, failures] = [shrunk, 0];
    }
  }
  return best === known ? undefined : best;
}

/** The alternative polyhedron's cheapest vertex is sparse, and gets sparser as each cost follows the inverse of its multiplier. */
function sparseVertex(
  context: Context,
  methods: LinearMethods,
  model: Model,
  absent: Dropped,
  firstCost: (member: MemberId) => number,
  end: number,
): Conflict | undefined {
  const polyhedron = methods.polyhedron();
  let vertex: Float64Array | undefined;
  let best: Conflict | undefined;
  for (let round = 0, size = Infinity; round < REWEIGHTINGS && context.work < end; round++) {
    const used = vertex?.filter((value) => value > 0).sort() ?? [1];
    const floor = used[used.length >> 2];
    const costOf = (member: MemberId, last: number) =>
      (round === 0 ? firstCost(member) : floor / (floor + last)) / (isRow(model, member) ? 1 : BOUNDS_PER_ROW);
    if (polyhedron.solve(absent, costOf, vertex) !== "optimal") break;
    vertex = polyhedron.vertex();
    const conflict = methods.checker.check(polyhedron.multipliers(vertex.entries()), absent);
    if (!conflict || conflict.proof?.isMarginal) continue;
    if (!best || lengthOf(model, conflict) < lengthOf(model, best)) best = conflict;
    if (conflict.members.length === size) break;
    size = conflict.members.length;
  }
  return best;
}
