import { groupBy } from "../../model/components";
import { median, sample } from "../../model/tally";
import { oneAmong, type Hypothesis } from "../hypothesis";
import { capitalised, misfitPhrase, rangePhrase, scalingPhrase } from "../phrases";
import type { Scene } from "../scene";
import { membersOf, times, variedSeries, type Datum, type Series } from "../series";
import { Siblings } from "../siblings";

const PRIOR = -1.8;
/** Things of different sorts differ in size as a matter of course, so a slice must stand out more than one number. */
const NATURAL_VARIETY = -1;
const TO_UNKNOWN = -1.5;
const FACTORS = [10, 0.1, 100, 0.01, 1000, 0.001, 60, 1 / 60, -1];
const DATA_JUDGED = 8;
const MOST_SLICES = 2000;
const MOST_SIBLINGS = 200;

/** The numbers for one index, such as one year's or one product's, stand out from those for the others. */
export function* oddSlice(scene: Scene): Iterable<Hypothesis> {
  for (const series of variedSeries(scene)) {
    const places = series.indicesOf(series.data[0]).length;
    for (let place = 0; place < places; place++) {
      const slices = groupBy(series.data, (datum) => series.indicesOf(datum)[place]);
      if (slices.size < 3 || slices.size > MOST_SLICES) continue;
      for (const [index, slice] of slices) {
        if (index === undefined || slice.length < 2 || !slice.some(({ member }) => scene.isImplicated(member)))
          continue;
        yield* hypothesesAbout(series, slice, index, place, PRIOR + NATURAL_VARIETY + oneAmong(slices.size));
      }
    }
  }
}

function* hypothesesAbout(
  series: Series,
  slice: Datum[],
  index: string,
  place: number,
  prior: number,
): Iterable<Hypothesis> {
  const isZero = slice.every(({ value }) => value === 0);
  const data = isZero ? slice : slice.filter(({ value }) => value !== 0);
  if (data.length < 2) return;
  const judged: { value: number; siblings: Siblings }[] = [];
  for (const datum of sample(data, DATA_JUDGED)) {
    const line = series.lineThrough(datum, place);
    const others = sample(line.length > 2 ? line : series.data, MOST_SIBLINGS).filter(
      (other) => series.indicesOf(other)[place] !== index,
    );
    const siblings = new Siblings(others.map(({ value }) => value));
    if (!siblings.excludes(datum.value) || siblings.typical === undefined) return;
    judged.push({ value: datum.value, siblings });
  }

  // The numbers of a slice are alike, so together they say little more than the middling one does.
  const gain = (density: (value: number, siblings: Siblings) => number) =>
    median(judged.map(({ value, siblings }) => Math.log(density(value, siblings) / siblings.densityAt(value))));
  const what = `${series.phrase(data)} for ${index}`;
  const others = judged.flatMap(({ siblings }) => siblings.values);
  const text = `They ${rangePhrase(data.map(({ value }) => value))}, where others like them ${rangePhrase(others)}.`;
  const base = { kind: "odd-slice" as const, members: membersOf(data), plot: () => series.plot(data) };
  for (const factor of isZero ? [] : FACTORS) {
    if (factor < 0 && series.block) continue;
    yield {
      ...base,
      text: `${capitalised(what)} may ${factor < 0 ? "have the wrong sign" : `be ${misfitPhrase(factor)}`}.`,
      prior,
      clues: [{ weight: gain((value, siblings) => siblings.densityAt(times(value, factor))), text }],
      remedy: { title: scalingPhrase(what, factor), revision: series.revision(data, (value) => times(value, factor)) },
    };
  }
  if (series.block) return;
  yield {
    ...base,
    text: `${capitalised(what)} ${isZero ? "are all 0, so their values may be missing" : "are out of line"}.`,
    prior: prior + (isZero ? 0.5 : TO_UNKNOWN),
    clues: [{ weight: gain((_, siblings) => Math.min(1, siblings.densityAt(siblings.typical ?? 0))), text }],
  };
}
