import { tally } from "../../model/tally";
import { clueIf, type Hypothesis } from "../hypothesis";
import { groupPhrase, nameOfFamily } from "../phrases";
import type { Scene } from "../scene";
import { coefficientSeries, membersOf, type Series } from "../series";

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
      const series = coefficientSeries(scene, group, block);
      if (blocks.length > 1) yield negated(scene, series);
      yield* lostDifference(scene, series);
    }
  }
}

function negated(scene: Scene, series: Series): Hypothesis {
  const { matrix } = scene.model;
  const inRow = tally(series.data.map(({ member }) => member));
  // A row that holds nothing else would only be turned round.
  const data = series.data.filter(
    ({ member }) => inRow.get(member) !== matrix.start[member + 1] - matrix.start[member],
  );
  const members = membersOf(data);
  const name = series.block ? nameOfFamily(series.block.variables) : "";
  const where = groupPhrase(
    scene,
    series.group,
    members.length === series.group.members.length ? series.group.members : members,
  );
  return {
    kind: "wrong-sign",
    members,
    text: `${name} may have the wrong sign in ${where}.`,
    prior: PRIOR,
    clues: [],
    remedy: { title: `Change the sign of ${name} in ${where}`, revision: series.revision(data, (value) => -value) },
  };
}

/** Two neighbours of one family in a row are nearly always a difference, as in `stock[t] - stock[t-1]`. */
function* lostDifference(scene: Scene, series: Series): Iterable<Hypothesis> {
  const { data, block, group } = series;
  const pairs = data.slice(1).flatMap((second, k) => {
    const isPair =
      data[k].member === second.member &&
      data[k - 1]?.member !== second.member &&
      data[k + 2]?.member !== second.member;
    return isPair && (data[k].term?.value ?? 0) * (second.term?.value ?? 0) > 0 ? [[data[k], second]] : [];
  });
  if (!block || pairs.length < 3 || pairs.length < 0.7 * group.items.length) return;
  const columns = new Set(pairs.flatMap((pair) => pair.map(({ term }) => term?.column)));
  // In a chain each variable is in two rows, so there are about as many variables as rows.
  if (columns.size > 1.5 * pairs.length) return;
  const name = nameOfFamily(block.variables);
  const where = groupPhrase(scene, group);
  for (const [which, word] of ["first", "second"].entries()) {
    const changed = pairs.map((pair) => pair[which]);
    yield {
      kind: "wrong-sign",
      members: membersOf(changed),
      text: `The ${word} ${name} term may have the wrong sign in ${where}.`,
      prior: PRIOR,
      clues: clueIf(
        scene.senseOf(group.items[0]) === "=",
        ONE_WAY,
        `Each row adds two neighbouring ${name} variables, where a balance takes their difference.`,
      ),
      remedy: {
        title: `Change the sign of the ${word} ${name} term in ${where}`,
        revision: series.revision(changed, (value) => -value),
      },
    };
  }
}
