import { isRow } from "../../model/members";
import type { Context } from "../context";
import { otherMinimumCovers, preferRows } from "../cover/enumerate";
import type { Part } from "../part";
import { findAlternatives } from "./alternatives";
import { addSmallestConflict, explainConflicts } from "./conflicts";
import { relaxJointly } from "./relax";

/** Whether a point meets the constraints that the search left out. It is built only if there are any. */
export type Accepts = (point: () => Float64Array) => boolean;

/**
 * Turns covers into something that a person can act on. Each stage has a share of the time, and may be cut short.
 * Returns which of the minimum covers it has explained.
 */
export function explain(context: Context, all: readonly Part[], accepts: Accepts, onChange: () => void): number {
  const stage = (share: number, parts: readonly Part[], step: (part: Part) => void) =>
    context.within(share, () => {
      for (const part of parts) {
        step(part);
        onChange();
        // Hundreds of small solver sessions would fill its heap.
        if (all.length > 1) part[Symbol.dispose]();
      }
    });

  const hopeless = all.filter(({ search }) => search.hopeless);
  const faulty = hopeless.length > 0 ? hopeless : all.filter(({ search }) => search.pool.entries.length > 0);
  const covered = hopeless.length > 0 ? [] : faulty.filter(({ search }) => search.best);
  const verified = covered.filter(({ search: { best } }) => best && accepts(() => best.point));
  const proven = verified.filter(({ search }) => search.isClosed);

  const holdsBound = ({ search }: Part) => search.best?.members.some((member) => !isRow(search.model, member));
  stage(0.2, proven.filter(holdsBound), ({ search }) => preferRows(search, accepts));
  stage(0.3, verified, (part) => findAlternatives(part, accepts, true));
  const { covers, coverNumber } = context.options;
  const others = Math.max(covers, coverNumber) - 1;
  if (others > 0) stage(0.6, proven, (part) => otherMinimumCovers(part.search, accepts, part.otherCovers, others));
  const exists = coverNumber <= proven.reduce((count, part) => count * (1 + part.otherCovers.length), 1);
  if (exists) stage(0.3, switchCovers(proven, coverNumber - 1), (part) => findAlternatives(part, accepts, false));
  stage(0.2, covered, ({ search, linear }) => {
    search.isMarginal ||=
      search.best !== undefined && linear.isMarginal(search.best.point, new Set(search.best.members));
  });
  stage(0.5, covered, (part) => relaxJointly(part, accepts));
  stage(0.9, faulty, (part) => explainConflicts(part, false));
  stage(0.8, faulty, (part) => explainConflicts(part, true));
  stage(0.8, faulty, addSmallestConflict);
  return exists ? coverNumber : 1;
}

/** Counts through the parts' covers like an odometer, and returns the parts whose cover has changed. */
function switchCovers(parts: readonly Part[], skipped: number): Part[] {
  return parts.filter(({ search, otherCovers, repairs }) => {
    const choice = skipped % (1 + otherCovers.length);
    skipped = Math.floor(skipped / (1 + otherCovers.length));
    if (choice === 0 || !search.best) return false;
    [search.best, otherCovers[choice - 1]] = [otherCovers[choice - 1], search.best];
    repairs.clear();
    return true;
  });
}
