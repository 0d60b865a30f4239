/** Lines are matched at every key, which must stay quick in a text that has been replaced as a whole. */
const LONGEST_GAP = 200;
/** Two unrelated statements often start alike, as with `model += `, but seldom for half their length. */
const LEAST_LIKENESS = 0.5;

/**
 * For each line of an older text, its position in a newer one, or undefined if it is gone. It goes by the two texts alone, so
 * it is as right after an undo, a cut and paste, or a change on disk as after typing. The method is Heckel's: a line that each
 * text has once is the same line, wherever it has moved, and so are the equal lines around it.
 */
export function matchLines(older: readonly string[], newer: readonly string[]): (number | undefined)[] {
  // A line stays itself when it is indented.
  const before = older.map((line) => line.trim());
  const after = newer.map((line) => line.trim());
  const matches = new Array<number | undefined>(before.length).fill(undefined);
  const taken = new Set<number>();
  function pair(old: number, now: number): void {
    matches[old] = now;
    taken.add(now);
  }
  function pairIfEqual(old: number, now: number | undefined): void {
    if (now !== undefined && matches[old] === undefined && !taken.has(now) && before[old] === after[now])
      pair(old, now);
  }
  /** Where a line would be if it had kept its place beside the line before it (step 1), or after it (step -1). */
  function expected(old: number, step: 1 | -1): number | undefined {
    const edge = step === 1 ? -1 : after.length;
    const neighbour = old - step in before ? matches[old - step] : edge;
    return neighbour === undefined ? undefined : neighbour + step;
  }

  const uniqueAfter = uniqueLines(after);
  for (const [line, old] of uniqueLines(before)) pairIfEqual(old, uniqueAfter.get(line));
  for (const old of before.keys()) pairIfEqual(old, expected(old, 1));
  for (const old of [...before.keys()].reverse()) pairIfEqual(old, expected(old, -1));

  // What is left was edited where it stands, or removed. So it is sought among the new lines that follow the last match.
  let gapStart = 0;
  for (const [old, line] of before.entries()) {
    if (matches[old] === undefined) {
      const gap: number[] = [];
      for (let now = gapStart; now < after.length && !taken.has(now) && gap.length < LONGEST_GAP; now++) gap.push(now);
      const likenesses = gap.map((now) => likeness(line, after[now]));
      const best = Math.max(...likenesses);
      if (best >= LEAST_LIKENESS) pair(old, gap[likenesses.indexOf(best)]);
    }
    gapStart = (matches[old] ?? gapStart - 1) + 1;
  }
  return matches;
}

/** The positions of the lines that occur once. A blank line says nothing of where it belongs. */
function uniqueLines(lines: readonly string[]): Map<string, number> {
  const firsts = new Map<string, number>();
  const repeated = new Set([""]);
  for (const [position, line] of lines.entries()) {
    if (firsts.has(line)) repeated.add(line);
    else firsts.set(line, position);
  }
  for (const line of repeated) firsts.delete(line);
  return firsts;
}

/** The share of the shorter line that the two have in common at their start and their end. */
function likeness(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  if (length === 0) return a === b ? 1 : 0;
  let start = 0;
  while (start < length && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < length && a.at(-1 - end) === b.at(-1 - end)) end++;
  return (start + end) / length;
}
