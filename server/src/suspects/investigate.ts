import type { Model } from "../model/model";
import type { Lead } from "./hypothesis";
import { Inquiry } from "./inquiry";
import { FAMILY_KINDS, GLARING_KINDS, PLAIN_KINDS, PLAIN_KINDS_IN_TURN } from "./kinds";
import { Scene, type Subject } from "./scene";
import { Trials, type Context, type Known } from "./trials";

/** What all but the obvious hypotheses get together, in the units of `Context.work`: a second or two, and more on a large model. */
const GUESSING_WORK = { fixed: 2e7, perNonzero: 50 };
/** Each stage's share of the time that is left when it starts. */
const SHARES = { obvious: 0.9, families: 0.5, gathering: 0.5 };

/** With so many rows, a rival to an evident cure would take seconds to find, and would not change the answer. */
const LARGE = 10_000;
/** With so many, weighing all the numbers takes longer than most searches for a cover. */
const VERY_LARGE = 30_000;

export const isVeryLarge = ({ rowCount }: Model): boolean => rowCount >= VERY_LARGE;

/**
 * Looks for the slip that made a model infeasible, given some of its conflicts. The best lead comes first. Each stage
 * has a share of the time, and `onLeads` hears of an early find, in case a later solve never ends.
 */
export function investigate(
  context: Context,
  subject: Subject,
  known: Known,
  depth: "glance" | "full",
  onLeads: (leads: Lead[]) => void,
): { leads: Lead[]; isFinished: boolean } {
  using trials = new Trials(context, subject.model, "guess", known);
  const scene = new Scene(subject, trials);
  scene.conflicts.add(known.conflicts);
  const inquiry = new Inquiry(scene);
  const isLarge = subject.model.rowCount >= LARGE;
  for (const kinds of [GLARING_KINDS, ...(isVeryLarge(subject.model) ? PLAIN_KINDS_IN_TURN : [PLAIN_KINDS])]) {
    context.within(SHARES.obvious, () => {
      inquiry.gather(kinds);
      inquiry.tryHypotheses("obvious");
    });
    if (inquiry.leads().length > 0) onLeads(inquiry.leads());
    if (inquiry.hasEvidentCure && (isLarge || scene.isSpent)) return { leads: inquiry.leads(), isFinished: true };
    // One fault leaves few places to look at.
    if (depth === "glance" && !scene.conflicts.shareAMember) return { leads: inquiry.leads(), isFinished: false };
  }
  trials.ration(context.budget(GUESSING_WORK.fixed + GUESSING_WORK.perNonzero * subject.model.matrix.index.length));
  context.within(SHARES.families, () => inquiry.tryGroups());
  // Trying the families has brought more conflicts to light, and with them more places to look at.
  const hasSeveralFaults = !inquiry.isConvinced && !scene.conflicts.shareAMember;
  context.within(SHARES.gathering, () =>
    inquiry.gather([...(hasSeveralFaults ? [...GLARING_KINDS, ...PLAIN_KINDS] : []), ...FAMILY_KINDS]),
  );
  context.within(1, () => inquiry.tryHypotheses("all"));
  return { leads: inquiry.leads(), isFinished: true };
}
