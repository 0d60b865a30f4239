import { shareOf } from "../../model/tally";
import { clueIf, type Hypothesis } from "../hypothesis";
import { digitsClue, sizeClues } from "../magnitudes";
import { capitalised, misfitPhrase, scalingPhrase } from "../phrases";
import type { Scene } from "../scene";
import { coefficientSeries, membersOf, times, type Series } from "../series";
import { MOST_BLOCKS } from "./wrong-sign";

const PRIORS = { factor: -2.6, bigM: -1.2 };
const FACTORS = [10, 100, 1000, 60];
/** Coefficients of 1 are structure, and seldom a conversion that was forgotten. */
const PLAIN = -1;

/** A variable family has the wrong factor throughout a row family: other units, or a big M that is too small. */
export function* wrongFactor(scene: Scene): Iterable<Hypothesis> {
  for (const group of scene.enough) {
    const blocks = group.kind === "row" ? scene.blocksOf(group) : [];
    if (blocks.length < 2 || blocks.length > MOST_BLOCKS) continue;
    for (const block of blocks) yield* rescaled(scene, coefficientSeries(scene, group, block));
  }
}

function* rescaled(scene: Scene, series: Series): Iterable<Hypothesis> {
  const { data } = series;
  const isPlain = data.every(({ value }) => value === 1);
  const isBigM =
    data.length === series.group.members.length &&
    shareOf(data, ({ term }) => scene.isBinary(term?.column ?? -1)) === 1;
  const what = series.phrase();
  for (const factor of FACTORS.flatMap((unit) => [unit, 1 / unit])) {
    const isTooTight = isBigM && factor > 1;
    yield {
      kind: "wrong-factor",
      members: membersOf(data),
      text: `${capitalised(what)} may be ${isTooTight ? "too small for a big M" : misfitPhrase(factor)}.`,
      prior: isTooTight ? PRIORS.bigM - Math.log10(factor) / 10 : PRIORS.factor,
      clues: [
        ...(isBigM ? sizeClues(scene, series, factor) : []),
        // A big M is as large as it is on purpose, so its digits say nothing.
        ...(isTooTight ? [] : [digitsClue(series, factor), ...clueIf(isPlain, PLAIN)]),
      ],
      remedy: { title: scalingPhrase(what, factor), revision: series.revision(data, (value) => times(value, factor)) },
    };
  }
}
