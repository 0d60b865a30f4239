import { sample, tally } from "../../model/tally";
import { FLOOR, oneAmong, type Hypothesis, type Score } from "../hypothesis";
import { capitalised, count, grouped, misfitPhrase, rangePhrase, short } from "../phrases";
import type { Scene } from "../scene";
import { times, variedSeries, sideSeries, type Datum, type Series } from "../series";
import { densityAmong, Siblings } from "../siblings";

/** Coefficients are typed less often than sides. */
const PRIORS = { side: -1, coefficient: -1.8 };
/** What a slip of the finger does to a number, as the factor that undoes it, with how common each is. */
const SLIPS = new Map([
  [10, 0],
  [0.1, 0],
  [100, -0.3],
  [0.01, -0.3],
  [1000, -0.5],
  [0.001, -0.5],
  [-1, 0],
]);
/** Any other wrong number is likelier than each of those, but says less about the right one. */
const [TO_TYPICAL, TO_UNKNOWN] = [-1, -1.5];
/** A number that recurs more often than this in its series was meant, or is part of an odd slice. */
const MOST_REPEATS = 12;
const NEIGHBOURS = 2;
/** The most data of one series to judge, taking those in the most conflicts. */
const MOST_JUDGED = 5000;
const MOST_SIBLINGS = 200;

const dataOf = new WeakMap<Siblings, readonly Datum[]>();

/** One side, bound or coefficient that stands out from its siblings: by a power of ten, a sign, a zero, or a break. */
export function* oddNumber(scene: Scene): Iterable<Hypothesis> {
  const { conflicts } = scene;
  const lone = scene.implicated("row", "lower", "upper").filter(({ members }) => members.length === 1);
  for (const series of [...variedSeries(scene), ...lone.flatMap((group) => sideSeries(scene, group))]) {
    const repeats = tally(series.data.map(({ value }) => value));
    const judged = series.data
      .filter(
        ({ member, value }) => scene.isImplicated(member) && (value === 0 || (repeats.get(value) ?? 0) <= MOST_REPEATS),
      )
      .sort((a, b) => conflicts.countOf(b.member) - conflicts.countOf(a.member));
    for (const datum of judged.slice(0, MOST_JUDGED)) yield* hypothesesAbout(series, datum);
  }
}

function* hypothesesAbout(series: Series, datum: Datum): Iterable<Hypothesis> {
  const { value, term } = datum;
  const { lines, near } = siblingsOf(series, datum);
  const isWitness = (set: Siblings) => set.values.length > 1 && set.excludes(value);
  // A coefficient is only suspected if it stands out, since there are so many.
  if (term && !lines.some(isWitness) && !near.some(isWitness)) return;
  const sets = [...byCoherence(lines), ...byCoherence(near)];
  const present = sets.length > 0 ? densityAmong(sets, value) : 1;
  const gain = (other: number) => (sets.length > 0 ? Math.log(densityAmong(sets, other) / present) : 0);
  const witness = sets.find(isWitness);

  // The evidence comes from a sample, so a longer series must not count against it either.
  const prior = PRIORS[term ? "coefficient" : "side"] + oneAmong(Math.min(series.data.length, MOST_SIBLINGS));
  const suspect = (fault: string, commonness: Score, weight: Score, to?: number) =>
    hypothesisOf(series, datum, witness, { fault, prior: prior + commonness, weight, to });

  for (const [factor, commonness] of value === 0 ? [] : SLIPS) {
    if (term && factor < 0) continue;
    const to = times(value, factor);
    const weight = gain(to);
    if (prior + commonness + weight <= FLOOR) continue;
    yield suspect(factor < 0 ? "may have the wrong sign" : `may be ${misfitPhrase(factor)}`, commonness, weight, to);
  }
  const typical = sets.at(0)?.typical;
  if (typical === undefined || (!witness && value !== 0)) return;
  const fault = value === 0 ? "is 0, so its value may be missing" : "is out of line";
  // The chance that such a number is anything like its siblings is at most one, however tight they are.
  const weight = Math.min(gain(typical), -Math.log(present));
  const bonus = value === 0 ? 1 : 0;
  if (prior + TO_TYPICAL + bonus + weight <= FLOOR) return;
  yield suspect(fault, TO_TYPICAL + bonus, weight, typical);
  yield suspect(fault, TO_UNKNOWN + bonus, weight);
}

/** What may be wrong with a number, how believable that is before and after looking at its siblings, and its right value. */
interface Guess {
  fault: string;
  prior: Score;
  weight: Score;
  to?: number;
}

function hypothesisOf(
  series: Series,
  datum: Datum,
  witness: Siblings | undefined,
  { fault, prior, weight, to }: Guess,
): Hypothesis {
  const { value, member, term } = datum;
  const what = series.phrase([datum]);
  const written = term?.value ?? value;
  const evidence =
    witness && `It is ${short(value)}${written < 0 && term ? " in size" : ""}, where ${siblingsPhrase(witness)}.`;
  return {
    kind: "odd-number",
    members: [member],
    text: `${capitalised(what)} ${fault}.`,
    prior,
    clues: [{ weight, text: evidence }],
    remedy:
      to === undefined
        ? undefined
        : {
            title: `Change ${what} from ${written} to ${term ? Math.sign(written) * to : to}`,
            revision: series.revision([datum], () => to),
          },
    plot: () => series.plot([datum], witness && dataOf.get(witness)),
  };
}

function siblingsPhrase({ values, count: number }: Siblings): string {
  const whose =
    values.length < number ? `${values.length} of its ${grouped(number)} siblings` : `its ${count(number, "sibling")}`;
  return `${whose} ${rangePhrase(values)}`;
}

const byCoherence = (sets: Siblings[]) => sets.sort((a, b) => b.coherence - a.coherence);

/** The whole series and each line through the datum; and its neighbours on those lines. */
function siblingsOf(series: Series, datum: Datum): { lines: Siblings[]; near: Siblings[] } {
  const lines = series.indicesOf(datum).map((_, place) => series.lineThrough(datum, place));
  const sets = [...new Set([series.data, ...lines.filter(({ length }) => length > 2 && length < series.data.length)])];
  const near = sets.flatMap((line) => {
    if (line.length <= 4 * NEIGHBOURS || line.length > MOST_JUDGED) return [];
    const place = line.indexOf(datum);
    return [line.slice(Math.max(0, place - NEIGHBOURS), place + NEIGHBOURS + 1)];
  });
  const toSiblings = (data: readonly Datum[]) => {
    const values = sample(data, MOST_SIBLINGS)
      .filter((other) => other !== datum)
      .map(({ value }) => value);
    const siblings = new Siblings(values, data.length - 1);
    dataOf.set(siblings, data);
    return siblings;
  };
  return { lines: sets.filter(({ length }) => length > 1).map(toSiblings), near: near.map(toSiblings) };
}
