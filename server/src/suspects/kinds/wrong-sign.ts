import type { Term } from "../../model/revision";
import type { Group } from "../groups";
import { clueIf, type Hypothesis } from "../hypothesis";
import { groupPhrase, nameOfFamily } from "../phrases";
import type { Block, Scene } from "../scene";

const PRIOR = -1.2;
const ONE_WAY = 2;
/** A row with more variable families than this gives too many guesses to be worth trying. */
export const MOST_BLOCKS = 12;

/** A variable family has the wrong sign throughout a row family. */
export function* wrongSign(scene: Scene): Iterable<Hypothesis> {
  for (const group of scene.implicated("row")) {
    const blocks = scene.blocksOf(group);
    if (blocks.length > MOST_BLOCKS) continue;
    for (const block of blocks) {
      if (blocks.length > 1) yield negated(scene, group, block);
      yield* lostDifference(scene, group, block);
    }
  }
}

const withOtherSign = (terms: readonly Term[]) => ({
  terms: terms.map(({ row, column, value }) => ({ row, column, value: -value })),
});

/** A row's terms lie together in a block. */
const rowsOf = (terms: readonly Term[]) => terms.map(({ row }) => row).filter((row, k, rows) => row !== rows[k - 1]);

/** A row that holds nothing else would only be turned round. */
function besideOthers({ model: { matrix } }: Scene, { terms }: Block): Term[] {
  const kept: Term[] = [];
  for (let k = 0; k < terms.length;) {
    const { row } = terms[k];
    const length = matrix.start[row + 1] - matrix.start[row];
    if (terms[k + length - 1]?.row === row) k += length;
    else while (terms[k]?.row === row) kept.push(terms[k++]);
  }
  return kept;
}

function negated(scene: Scene, group: Group, block: Block): Hypothesis {
  const terms = besideOthers(scene, block);
  const members = rowsOf(terms);
  const name = nameOfFamily(block.variables);
  const where = groupPhrase(scene, group, members.length === group.members.length ? group.members : members);
  return {
    kind: "wrong-sign",
    members,
    text: `${name} may have the wrong sign in ${where}.`,
    prior: PRIOR,
    clues: [],
    remedy: { title: `Change the sign of ${name} in ${where}`, revision: withOtherSign(terms) },
  };
}

/** Two neighbours of one family in a row are nearly always a difference, as in `stock[t] - stock[t-1]`. */
function* lostDifference(scene: Scene, group: Group, { variables, terms }: Block): Iterable<Hypothesis> {
  const pairs: Term[][] = [];
  for (let k = 0; k + 1 < terms.length; k++) {
    const [first, second] = [terms[k], terms[k + 1]];
    const isPair = first.row === second.row && terms[k - 1]?.row !== first.row && terms[k + 2]?.row !== first.row;
    if (isPair && first.value * second.value > 0) pairs.push([first, second]);
  }
  if (pairs.length < 3 || pairs.length < 0.7 * group.items.length) return;
  const columns = new Set(pairs.flatMap((pair) => pair.map(({ column }) => column)));
  // In a chain each variable is in two rows, so there are about as many variables as rows.
  if (columns.size > 1.5 * pairs.length) return;
  const name = nameOfFamily(variables);
  const where = groupPhrase(scene, group);
  for (const [which, word] of ["first", "second"].entries()) {
    const changed = pairs.map((pair) => pair[which]);
    yield {
      kind: "wrong-sign",
      members: rowsOf(changed),
      text: `The ${word} ${name} term may have the wrong sign in ${where}.`,
      prior: PRIOR,
      clues: clueIf(
        scene.senseOf(group.items[0]) === "=",
        ONE_WAY,
        `Each row adds two neighbouring ${name} variables, where a balance takes their difference.`,
      ),
      remedy: { title: `Change the sign of the ${word} ${name} term in ${where}`, revision: withOtherSign(changed) },
    };
  }
}
