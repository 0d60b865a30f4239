import type { MemberId } from "../model/members";
import { isDiscrete, type Model } from "../model/model";
import { meetsUnmodelled } from "../model/point";
import { totalWeight, type Weights } from "../model/weights";
import type { EngineOptions } from "./context";
import type { Caveat, Diagnosis, Repair } from "./diagnosis";
import { knownConflicts } from "./explain/conflicts";
import type { Part } from "./part";

export interface Problem {
  model: Model;
  weights: Weights;
  /** A point to try first, such as the last solution of the same file. */
  guess?: Float64Array;
}

/** A solution of the model without the cover, if every part has one. */
export function wholePoint({ columnCount }: Model, parts: readonly Part[]): Float64Array | undefined {
  const point = new Float64Array(columnCount);
  for (const { piece, search } of parts) {
    if (!search.best) return undefined;
    search.best.point.forEach((value, column) => (point[piece.columns[column]] = value));
  }
  return point;
}

/** Adds up what the parts know. This is the one place that decides what may be claimed. */
export function findingsOf(
  { model, weights }: Problem,
  parts: readonly Part[],
  options: EngineOptions,
): Pick<Diagnosis, "status" | "cover" | "otherCovers" | "conflicts" | "caveats"> {
  const caveats = new Set<Caveat>();
  const searches = parts.map(({ search }) => search);
  const point = model.unmodelled.length > 0 ? wholePoint(model, parts) : undefined;
  if (point && !meetsUnmodelled(model, point, options.tolerance)) caveats.add("unchecked");
  if (options.relaxationOnly && isDiscrete(model)) caveats.add("relaxation-only");
  const verified = searches.every(({ best }) => best) && !caveats.has("unchecked");

  const hopeless = parts.filter(({ search }) => search.hopeless);
  const covers = hopeless.length > 0 ? [] : parts.map((part) => part.members);
  const conflicts = (hopeless.length > 0 ? hopeless : parts).flatMap((part, i) =>
    knownConflicts(part, covers[i] ?? []),
  );
  if (searches.some(({ isMarginal }) => isMarginal) || conflicts.some(({ proof }) => proof?.isMarginal))
    caveats.add("marginal");
  if (hopeless.length > 0) return { status: "infeasible", conflicts, caveats: caveats.add("no-cover") };
  if (conflicts.length === 0) {
    if (verified && covers.every((members) => members.length === 0)) return { status: "feasible", conflicts, caveats };
    const isRelaxationFeasible = isDiscrete(model) && parts.every(({ relaxed }) => relaxed.best?.weight === 0);
    if (isRelaxationFeasible && !caveats.has("unchecked")) caveats.add("relaxation-feasible");
    return { status: "undecided", conflicts, caveats };
  }

  const repairs = parts
    .flatMap((part, i) => covers[i].map((member) => repairOf(part, member)))
    .sort((a, b) => a.member - b.member);
  const weight = totalWeight(
    weights,
    repairs.map(({ member }) => member),
  );
  const isClosed = searches.every((search) => search.isClosed);
  const lowerBound = isClosed ? weight : searches.reduce((sum, search) => sum + search.lowerBound, 0);
  const cover = { repairs, weight, lowerBound: Math.min(weight, lowerBound), verified, optimal: verified && isClosed };
  const otherCovers = options.covers > 1 && cover.optimal ? combinedCovers(parts, options.covers).slice(1) : undefined;
  return { status: "infeasible", cover, otherCovers, conflicts, caveats };
}

function repairOf({ repairs, piece: { toParent } }: Part, member: MemberId): Repair {
  const repair = repairs.get(member);
  const alternatives = repair?.alternatives?.map((other) => ({ ...other, member: toParent(other.member) }));
  return { ...repair, member: toParent(member), alternatives };
}

/** Any choice of one minimum cover from each part is a minimum cover. The first is the one on show. */
function combinedCovers(parts: readonly Part[], limit: number): MemberId[][] {
  let choices: MemberId[][] = [[]];
  for (const { piece, members, otherCovers } of parts) {
    const options = [members, ...otherCovers.map((other) => other.members)].slice(0, Math.ceil(limit / choices.length));
    choices = options
      .flatMap((option) => choices.map((choice) => [...choice, ...option.map(piece.toParent)]))
      .slice(0, limit);
  }
  return choices.map((members) => members.sort((a, b) => a - b));
}
