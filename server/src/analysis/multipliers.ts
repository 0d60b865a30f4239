const LARGEST_WHOLE = 10_000;

/** A proof scaled so that its multipliers are small whole numbers, or else so that the largest row's is 1. */
export function scaleProof(
  multipliers: readonly number[],
  gap: number,
  isRow: (k: number) => boolean,
): { multipliers: number[]; gap: number } {
  const sizes = multipliers.filter((multiplier, k) => multiplier !== 0 && isRow(k)).map(Math.abs);
  const [least, most] = [sizes.reduce((a, b) => Math.min(a, b), Infinity), sizes.reduce((a, b) => Math.max(a, b), 0)];
  const isWhole = (value: number) => Math.abs(value - Math.round(value)) <= 1e-11 * Math.abs(value);
  let factor = 1 / (most || 1);
  for (let times = 1; most > 0 && (times * most) / least <= LARGEST_WHOLE; times++) {
    if (!sizes.every((size) => isWhole((size * times) / least))) continue;
    factor = times / least;
    break;
  }
  // Only noise is rounded away, since the multipliers must still cancel.
  const tidy = (value: number) => {
    const short = Number(value.toPrecision(8));
    return Math.abs(short - value) <= 1e-11 * Math.abs(value) ? short : value;
  };
  return { multipliers: multipliers.map((multiplier) => tidy(multiplier * factor)), gap: tidy(gap * factor) };
}
