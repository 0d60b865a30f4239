import { columnsOf, largestEntry } from "../../model/matrix";
import { columnOf, sidesOf, isRow, type MemberId } from "../../model/members";
import type { LinearSystem } from "../../model/model";
import { roundTowards } from "../../model/rounding";
import { toleranceScale, valueAt } from "../../model/point";
import type { Relaxed } from "../diagnosis";
import type { Part } from "../part";
import { pricesOn } from "../prices";
import type { Accepts } from "./explain";

/** A value with no short spelling is overshot by a share of the change between these two. */
const [LEAST_OVERSHOOT, MOST_OVERSHOOT] = [1e-5, 2e-4];
const SHORT_DIGITS = 8;
/** A difference of this share is round-off. */
const NOISE = 1e-12;
const MOST_NODES = 20_000;

function shortBeyond(value: number, direction: number, change: number): number {
  const least = value + direction * LEAST_OVERSHOOT * change;
  const candidates = Array.from({ length: 16 }, (_, i) => roundTowards(least, i + 1, direction));
  return candidates.find((short) => Math.abs(short - value) <= MOST_OVERSHOOT * change) ?? least;
}

/** The sides that admit a value, as short numbers. Undefined if the member admits it already. */
export function relaxedTo(
  system: LinearSystem,
  member: MemberId,
  value: number,
  tolerance: number,
): Relaxed | undefined {
  const sides = sidesOf(system, member);
  const unit = isRow(system, member)
    ? toleranceScale(system, member)
    : 1 / Math.max(1, largestEntry(columnsOf(system), columnOf(system, member)));
  const relaxed: Relaxed = { isAttained: true };
  for (const side of ["lower", "upper"] as const) {
    const direction = side === "lower" ? -1 : 1;
    const change = (value - sides[side]) * direction;
    if (!(change > 0)) continue;
    const noise = Math.min((tolerance / 100) * unit, NOISE * Math.max(Math.abs(value), change));
    const nearest = Math.abs(value) <= noise ? 0 : Number(value.toPrecision(SHORT_DIGITS));
    const isExact = Math.abs(nearest - value) <= noise && nearest !== sides[side];
    relaxed.isAttained &&= isExact;
    relaxed[side] = isExact ? nearest : shortBeyond(value, direction, change);
  }
  return relaxed.lower === undefined && relaxed.upper === undefined ? undefined : relaxed;
}

/** Finds the least total change of the cover's members that makes the model feasible. */
export function relaxJointly(part: Part, accepts: Accepts): void {
  const { search } = part;
  const { model, best, context } = search;
  if (!best) return;
  const record = ({ members, point }: typeof best) => {
    for (const member of members) {
      const relaxTo = relaxedTo(model, member, valueAt(model, member, point), context.options.tolerance);
      part.repairs.set(member, { ...part.repairs.get(member), member, relaxTo });
    }
  };
  // The cover's own point gives changes that are enough, in case there is no time to find the least.
  record(best);
  const { point } = search.oracle.stretch(new Set(), pricesOn(model, best.members), {
    start: best.point,
    nodes: MOST_NODES,
  });
  if (!point || (!accepts(() => point) && accepts(() => best.point))) return;
  const cover = search.coverAt(point);
  // If some members did not have to move, the cover was not minimal, and their alternatives no longer apply.
  if (cover.members.length < best.members.length) {
    search.offer(point);
    part.repairs.clear();
  } else search.best = cover;
  record(cover);
}
