import { median, sample } from "../model/tally";
import type { Clue } from "./hypothesis";
import { rangePhrase } from "./phrases";
import type { Scene } from "./scene";
import { sideSeries, times, type Datum, type Series } from "./series";
import { digitsOf } from "./siblings";

/** What each digit that a factor saves in writing a number is worth, and the most that all of them are. */
const [PER_DIGIT, MOST_BY_DIGITS] = [0.6, 2];
/** Two families of one model differ in size by about this much, as a natural logarithm, or else by any amount. */
const [USUAL_DISTANCE, UNRELATED] = [1.5, 0.03];
const MOST_GROUPS = 200;
const DATA_JUDGED = 50;

const nonzeroSample = (data: readonly Datum[]): number[] =>
  sample(data, 10 * DATA_JUDGED)
    .map(({ value }) => value)
    .filter((value) => value !== 0);

const sizeOf = ({ data }: Series): number | undefined => median(nonzeroSample(data).map(Math.abs));

const known = new WeakMap<Scene, { series: Series; size: number }[]>();

/** The typical side or bound of each family that has data. */
function sizesIn(scene: Scene): { series: Series; size: number }[] {
  const sizes =
    known.get(scene) ??
    sample(scene.groups, MOST_GROUPS)
      .flatMap((group) => sideSeries(scene, group))
      .flatMap((series) => {
        const size = sizeOf(series);
        return size === undefined || size === 1 ? [] : { series, size };
      });
  known.set(scene, sizes);
  return sizes;
}

/** Whether a series, times a factor, would be more like numbers that people type. */
export function digitsClue(series: Series, factor: number): Clue {
  const values = nonzeroSample(series.data);
  const saved = median(sample(values, DATA_JUDGED).map((value) => digitsOf(value) - digitsOf(times(value, factor))));
  const byDigits = Math.max(-MOST_BY_DIGITS, Math.min(MOST_BY_DIGITS, PER_DIGIT * saved));
  const isWhole = series.data.length <= 10 * DATA_JUDGED;
  if (!(saved > 1 && isWhole)) return { weight: byDigits };
  const subject = values.length === 1 ? "It" : "They";
  const scaled = rangePhrase(values.map((value) => times(value, factor))).replace(/^(are|is)/, "be");
  return { weight: byDigits, text: `${subject} ${rangePhrase(values)}, and would then ${scaled}.` };
}

/** Whether a series of limits, times a factor, would be more like the model's others in size. */
export function sizeClues(scene: Scene, series: Series, factor: number): Clue[] {
  const others = sizesIn(scene).flatMap((other) => (other.series.group === series.group ? [] : other.size));
  const size = sizeOf(series);
  if (size === undefined || others.length === 0) return [];

  const closeness = (own: number) =>
    UNRELATED +
    others.reduce((sum, other) => sum + Math.exp(-((Math.log(own / other) / USUAL_DISTANCE) ** 2) / 2), 0) /
      others.length;
  const weight = Math.log(closeness(size * Math.abs(factor)) / closeness(size));
  const text = `The typical ${others.length === 1 ? "size of the model's other limits" : "sizes of the model's other limits"} ${rangePhrase(others)}.`;
  // With one other family, either may be the odd one.
  return [others.length > 1 ? { weight, text: weight > 1 ? text : undefined } : { weight: weight / 2 }];
}
