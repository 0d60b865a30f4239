import { linkedGroups } from "../../model/components";
import { largestEntry, lineOf, type SparseVector } from "../../model/matrix";
import { lowerOf, sidesOf, upperOf, type MemberId } from "../../model/members";
import type { LinearSystem } from "../../model/model";
import { toleranceScale } from "../../model/point";
import type { Conflict, Dropped } from "../oracle";

/** Terms that cancel to this share of their size have cancelled. */
const CANCELLED = 1e-11;
/** A gap must stand this far above the size of the numbers that it is the difference of. */
const ROUND_OFF = 1e-14;
/** Multipliers below these shares of the largest are taken for solver noise, the boldest guess first. */
const NOISE_LEVELS = [1e-9, 1e-12, 1e-15];

/** What each member adds to the gap of a conflict's proof. A wrong number often adds most. */
export function sharesOfGap(system: LinearSystem, { members, proof }: Conflict): Map<MemberId, number> {
  const shareOf = (member: MemberId, multiplier = 0) =>
    multiplier && multiplier * sidesOf(system, member)[multiplier > 0 ? "lower" : "upper"];
  return new Map(members.map((member, k) => [member, shareOf(member, proof?.multipliers[k])]));
}

/** The same for row multipliers that need not be a proof. */
export function suspectedShares(system: LinearSystem, rows: SparseVector): Map<MemberId, number> {
  const shares = new Map<MemberId, number>();
  const sums = new Map<number, number>();
  const share = (member: MemberId, multiplier: number) => {
    const side = sidesOf(system, member)[multiplier > 0 ? "lower" : "upper"];
    if (Number.isFinite(side) && multiplier !== 0) shares.set(member, multiplier * side);
  };
  Array.from(rows.index).forEach((row, i) => {
    share(row, rows.value[i]);
    const { index, value } = lineOf(system.matrix, row);
    index.forEach((column, k) => sums.set(column, (sums.get(column) ?? 0) + rows.value[i] * value[k]));
  });
  for (const [column, sum] of sums) share(sum < 0 ? lowerOf(system, column) : upperOf(system, column), -sum);
  return shares;
}

/** Checks by our own arithmetic that row multipliers prove a conflict (Farkas's lemma). */
export class CertificateChecker {
  private readonly sums: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    private readonly system: LinearSystem,
    private readonly tolerance: number,
  ) {
    this.sums = new Float64Array(system.columnCount);
    this.sizes = new Float64Array(system.columnCount);
  }

  /** The conflict that the multipliers, or their negatives, prove among the members that are not dropped. */
  check(multipliers: SparseVector, dropped: Dropped): Conflict | undefined {
    let tried = 0;
    for (const rows of this.withoutNoise(multipliers, dropped)) {
      if (rows.length === tried) continue;
      tried = rows.length;
      const conflict = this.addUp(rows, 1, dropped) ?? this.addUp(rows, -1, dropped);
      if (conflict) return conflict;
    }
    return undefined;
  }

  /** The duals of an elastic program are a sum of proofs. Those that share no variable come apart. */
  split(multipliers: SparseVector, dropped: Dropped): SparseVector[] {
    const [, rows] = this.withoutNoise(multipliers, dropped);
    return linkedGroups(rows, ([row]) => lineOf(this.system.matrix, row).index).map((part) => ({
      index: part.map(([row]) => row),
      value: part.map(([, multiplier]) => multiplier),
    }));
  }

  private *withoutNoise({ index, value }: SparseVector, dropped: Dropped): Iterable<[number, number][]> {
    const rows = Array.from(index, (row, k): [number, number] => [row, value[k]]).filter(([row]) => !dropped.has(row));
    const sizes = rows.map(([row, multiplier]) => Math.abs(multiplier) * (largestEntry(this.system.matrix, row) || 1));
    const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
    for (const level of NOISE_LEVELS) yield rows.filter((_, k) => sizes[k] > level * largest);
  }

  private addUp(rows: readonly [number, number][], sign: number, dropped: Dropped): Conflict | undefined {
    const { system, sums, sizes } = this;
    const sideOf = (row: number, multiplier: number) => (multiplier > 0 ? system.rowLower : system.rowUpper)[row];
    if (!rows.every(([row, multiplier]) => Number.isFinite(sideOf(row, sign * multiplier)))) return undefined;

    const members: MemberId[] = [];
    const multipliers: number[] = [];
    let [gap, gapSize, slack] = [0, 0, 0];
    const take = (member: MemberId, multiplier: number, side: number, scale: number) => {
      members.push(member);
      multipliers.push(multiplier);
      gap += multiplier * side;
      gapSize += Math.abs(multiplier * side);
      slack += Math.abs(multiplier) * scale * this.tolerance;
    };

    const { start, index, value } = system.matrix;
    const columns: number[] = [];
    for (const [row, unsigned] of rows) {
      const multiplier = sign * unsigned;
      take(row, multiplier, sideOf(row, multiplier), toleranceScale(system, row));
      for (let k = start[row]; k < start[row + 1]; k++) {
        const [column, term] = [index[k], multiplier * value[k]];
        if (sizes[column] === 0) columns.push(column);
        sums[column] += term;
        sizes[column] += Math.abs(term);
      }
    }

    let holds = true;
    let doubt = 0;
    for (const column of columns) {
      const [sum, size] = [sums[column], sizes[column]];
      sums[column] = sizes[column] = 0;
      const member = sum < 0 ? lowerOf(system, column) : upperOf(system, column);
      const bound = (sum < 0 ? system.columnLower : system.columnUpper)[column];
      const hasBound = Number.isFinite(bound) && !dropped.has(member);
      if (Math.abs(sum) <= CANCELLED * size) doubt += Math.abs(sum);
      else if (hasBound) take(member, -sum, bound, 0);
      else holds = false;
    }
    if (!holds || !(gap > ROUND_OFF * gapSize + 1e3 * doubt)) return undefined;
    return { members, proof: { multipliers, gap, isMarginal: gap <= slack } };
  }
}
