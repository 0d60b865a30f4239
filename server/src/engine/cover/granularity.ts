import { PROTECTED, type Weights } from "../../model/weights";

/** Sums of weights that differ by less than this share are equal: the rest is round-off. */
const SAME = 1e-12;
const MOST_DECIMALS = 6;

export const isLighter = (weight: number, than: number): boolean => weight < than * (1 - SAME);

/** Rounds a lower bound up to a weight that a cover can have. */
export type RoundUp = (bound: number) => number;

/** Every cover's weight is a multiple of the weights' greatest common divisor, if they have one. */
export function roundingFor(weights: Weights): RoundUp {
  const distinct = new Set<number>();
  for (let i = 0; i < weights.length; i++) if (weights[i] !== weights[i - 1]) distinct.add(weights[i]);
  distinct.delete(PROTECTED);
  const scale = 10 ** MOST_DECIMALS;
  const units = [...distinct].map((weight) => Math.round(weight * scale));
  const isExact = [...distinct].every((weight, i) => Number.isSafeInteger(units[i]) && units[i] / scale === weight);
  if (!isExact || units.length === 0) return (bound) => bound;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const unit = units.reduce(divisor);
  return (bound) => Math.max(0, (Math.ceil((bound * scale * (1 - 1e-10)) / unit - 1e-9) * unit) / scale);
}
