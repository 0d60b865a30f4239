import type { MemberId } from "../model/members";
import type { Revision } from "../model/revision";
import type { Plot, SuspectKind } from "../report";
import type { Scene } from "./scene";

/**
 * Scores are natural logarithms of odds, so they add up. Zero is about as believable as "nothing is mistyped, and the
 * model asks for a little too much". Each step of one is nearly three times as believable.
 */
export type Score = number;

/** Something in the model that speaks for a hypothesis, or against it. Only one with a text is shown. */
export interface Clue {
  weight: Score;
  text?: string;
}

export interface Remedy {
  /** Such as "Turn the 30 stocklimit rows round". */
  title: string;
  revision: Revision;
}

/** One thing that a person may have got wrong. */
export interface Hypothesis {
  kind: SuspectKind;
  /** Where the slip would sit. */
  members: MemberId[];
  text: string;
  /** How often people make this slip, in a place like this. */
  prior: Score;
  clues: Clue[];
  /** Without a definite edit, the hypothesis is tried by dropping its members. */
  remedy?: Remedy;
  plot?: () => Plot;
}

/** A hypothesis that has been tried. */
export interface Lead extends Hypothesis {
  score: Score;
  /** Whether a solution has been checked against the model after the remedy, or without the members. */
  cures: boolean;
  /** That solution. */
  point?: Float64Array;
}

/** What it costs a hypothesis that it clears its own conflicts, but leaves others. */
export const PARTIAL: Score = -3;

/** A hypothesis with no higher score is not worth a solve. */
export const FLOOR: Score = -6;

/** One kind of slip: it lists the places in a model where it may have been made. */
export type Kind = (scene: Scene) => Iterable<Hypothesis>;

/**
 * What it costs a hypothesis to be about one of so many like places. That is less than dividing by their number, since
 * a slip in all of them could seldom be cured in one.
 */
export const oneAmong = (places: number): Score => -0.6 * Math.log(places);

export const weightOf = (clues: readonly Clue[]): Score => clues.reduce((sum, { weight }) => sum + weight, 0);
export const scoreOf = ({ prior, clues }: Hypothesis): Score => prior + weightOf(clues);

/** A weaker clue counts, but would not convince a reader. */
const WORTH_SHOWING = 0.8;

/** The clues that a reader is shown, the strongest first. */
export const evidenceIn = ({ clues }: Hypothesis): Clue[] =>
  clues.filter(({ weight, text }) => text !== undefined && weight >= WORTH_SHOWING).sort((a, b) => b.weight - a.weight);

export const clueIf = (holds: boolean, weight: Score, text?: string): Clue[] => (holds ? [{ weight, text }] : []);
