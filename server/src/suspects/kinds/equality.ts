import { lineOf } from "../../model/matrix";
import { sample, shareOf } from "../../model/tally";
import type { Group } from "../groups";
import { clueIf, type Clue, type Hypothesis } from "../hypothesis";
import { capitalised, count, groupPhrase, nameOfFamily } from "../phrases";
import type { Scene } from "../scene";
import { twinOf } from "../twins";
import { limitNamed, wordFor } from "../vocabulary";

const PRIOR = -0.5;
const WEIGHTS = {
  name: 2,
  twin: 2.5,
  siblings: 3.5,
  switch: 2.5,
  fixes: 2.5,
  knapsack: 1.5,
  rigid: 1.8,
  initial: -1.3,
  balance: -1,
  choice: -0.7,
};
const [MOSTLY, NEARLY_ALL] = [0.8, 0.85];
const ROWS_JUDGED = 1000;

/** A family is written with `=` where a limit was meant, or one row of it is. */
export function* equality(scene: Scene): Iterable<Hypothesis> {
  for (const group of scene.implicated("row")) {
    const rows = group.items.filter((row) => scene.senseOf(row) === "=");
    if (rows.length === 0) continue;
    const what = groupPhrase(scene, group, rows.length === group.items.length ? group.members : rows);
    const shared = shapeClues(scene, group, rows);
    for (const sense of ["<=", ">="] as const) {
      const opened = (row: number) =>
        sense === "<="
          ? { row, lower: -Infinity, upper: scene.sideOf(row) }
          : { row, lower: scene.sideOf(row), upper: Infinity };
      yield {
        kind: "equality",
        members: rows,
        text: `${capitalised(what)} may have = where ${sense} was meant.`,
        prior: PRIOR,
        clues: [...shared, ...senseClues(scene, group, rows, sense)],
        remedy: {
          title: `Change = to ${sense} in ${what}`,
          revision: { rows: rows.map(opened) },
        },
      };
    }
  }
}

/** What the rows look like: equations are balances, definitions and choices, and seldom anything else. */
function shapeClues(scene: Scene, group: Group, rows: number[]): Clue[] {
  const mostly = (test: (row: number) => boolean) => shareOf(sample(rows, ROWS_JUDGED), test) >= MOSTLY;
  const isWeightedBinary = ({ column, value }: { column: number; value: number }) =>
    scene.isBinary(column) && Math.abs(value) > 1;
  const isKnapsack = (row: number) =>
    new Set(
      scene
        .termsOf(row)
        .filter(isWeightedBinary)
        .map(({ value }) => value),
    ).size > 2;
  const isBalance = (row: number) => new Set(scene.termsOf(row).map(({ value }) => value > 0)).size > 1;
  if (mostly((row) => scene.isSwitched(row)))
    return [{ weight: WEIGHTS.switch, text: "A binary switches the row, which with = leaves only all or nothing." }];
  if (mostly(isKnapsack))
    return [{ weight: WEIGHTS.knapsack, text: "Whole items of different sizes must add up to the side exactly." }];
  const [block, ...others] = scene.blocksOf(group);
  const fixesAll =
    block &&
    others.length === 0 &&
    rows.length > 2 &&
    block.terms.length === rows.length &&
    rows.length >= MOSTLY * block.variables.items.length;
  if (wordFor(group.family, "fixing") !== undefined) return [{ weight: -WEIGHTS.name }];
  if (fixesAll && !scene.subject.isExtract)
    return [
      { weight: WEIGHTS.fixes, text: `They fix ${nameOfFamily(block.variables)}, so that it is no variable at all.` },
    ];
  if (mostly((row) => scene.termsOf(row).length === 1)) return [{ weight: WEIGHTS.initial }];
  return [
    ...clueIf(
      leavesNoFreedom(scene, rows),
      WEIGHTS.rigid,
      "They are about as many equations as they have variables, which leaves nothing to decide.",
    ),
    ...clueIf(mostly(isBalance) || wordFor(group.family, "balance") !== undefined, WEIGHTS.balance),
    ...clueIf(
      mostly((row) => scene.isChoice(row)),
      WEIGHTS.choice,
    ),
  ];
}

function leavesNoFreedom(scene: Scene, rows: number[]): boolean {
  const columns = new Set<number>();
  for (const row of rows) {
    for (const column of lineOf(scene.model.matrix, row).index) columns.add(column);
    if (rows.length < NEARLY_ALL * columns.size) return false;
  }
  return rows.length > 2;
}

function senseClues(scene: Scene, group: Group, rows: number[], sense: "<=" | ">="): Clue[] {
  const named = limitNamed(group.family);
  const twin = twinOf(scene, group);
  const alike = group.items.filter((row) => scene.senseOf(row) === sense).length;
  // Demand is as often met exactly as at least.
  const namesLimit = named?.sense === sense && !/demand/i.test(named.word);
  const hasTwin = twin !== undefined && twin.sense !== sense && twin.sense !== "=";
  return [
    ...clueIf(namesLimit, WEIGHTS.name, `The name says "${named?.word}", which is a limit.`),
    ...clueIf(alike > 2 * rows.length ** 2, WEIGHTS.siblings, `${count(alike, "sibling")} have ${sense}.`),
    ...(hasTwin
      ? [
          {
            weight: WEIGHTS.twin,
            text: `The same variables have a limit in ${groupPhrase(scene, twin.group)}, which an equation makes pointless.`,
          },
        ]
      : []),
  ];
}
