import { keyOfSet, type MemberId } from "../model/members";
import { count, listOf, nameOf } from "../presentation/wording";
import type { Member } from "../report";
import { evidenceIn, PARTIAL, weightOf, type Lead } from "./hypothesis";

export interface RankedLead extends Lead {
  isLikely: boolean;
}

/** The score of the plain cover, for one change, and what it loses as the changes grow in number. */
const [COVER, PER_LOG_CHANGE] = [-0.6, -0.4];
/** The score of all the explanations that we never thought of. */
const UNTHOUGHT = -0.5;
/** A likely suspect has this much evidence to show, and this share of the odds. */
const [REAL_EVIDENCE, LIKELY_SHARE] = [2, 0.65];
/** A cover of so few members may be as many separate slips. */
const FEW_SLIPS = 3;
const MOST_SUSPECTS = 10;
const MOST_NAMED = 3;

/** The answer that is always there: the cover or, where protection leaves none, the conflict. */
export function coverLead(
  members: MemberId[],
  kind: "cover" | "conflict",
  describe: (member: MemberId) => Member,
  cures: boolean,
): Lead {
  const names =
    members.length > MOST_NAMED
      ? `the ${count(members.length, "constraint")} of the ${kind === "cover" ? "smallest repair" : "conflict"}`
      : listOf(members.map(describe).map(nameOf), MOST_NAMED);
  const text =
    kind === "cover" ? `The fault may lie in ${names}.` : `The fault may lie in what is protected: ${names}.`;
  const score = COVER + PER_LOG_CHANGE * Math.log(members.length);
  return { kind, members, text, prior: score, clues: [], score, cures };
}

/** Puts the cover among the leads, unless one of them says the same, and decides which are likely. */
export function rank(leads: readonly Lead[], cover: Lead): RankedLead[] {
  const same = leads.find(
    ({ members }) => members.length === cover.members.length && keyOfSet(members) === keyOfSet(cover.members),
  );
  const own = same && same.score >= cover.score ? same : cover;
  // That a slip leaves other conflicts is no surprise where the cover shows it to be one of a few.
  const isOneOfFew = ({ cures, members }: Lead) =>
    !cures && cover.members.length <= FEW_SLIPS && members.every((member) => cover.members.includes(member));
  const others = leads
    .filter((lead) => lead !== same)
    .map((lead) => (isOneOfFew(lead) ? { ...lead, score: lead.score - PARTIAL / 2 } : lead))
    .slice(0, MOST_SUSPECTS - 1);
  const all = [...others, own].sort((a, b) => b.score - a.score);
  return all.map((lead, position) => ({
    ...lead,
    isLikely: (position === 0 || isIndependent(lead, all.slice(0, position))) && isLikely(lead, all),
  }));
}

/** For each member of a lead that is more believable than a plain cover, by how much. It breaks ties between covers. */
export function suspicionOf(leads: readonly Lead[]): Map<MemberId, number> {
  const telling = leads.filter((lead) => lead.score > COVER && evidenceIn(lead).length > 0);
  return new Map(
    telling.toReversed().flatMap(({ members, score }) => members.map((member) => [member, score - COVER])),
  );
}

/** A model may hold several mistakes, none of which cures it alone. */
const isIndependent = (lead: Lead, better: readonly Lead[]) =>
  !lead.cures && better.every((other) => !other.cures && !overlap(lead.members, other.members));

function isLikely(lead: Lead, all: readonly Lead[]): boolean {
  if (weightOf(evidenceIn(lead)) < REAL_EVIDENCE) return false;
  const rivals = all.filter((other) => (lead.cures || other.cures) && !overlap(lead.members, other.members));
  const own = Math.exp(lead.score);
  return own / rivals.reduce((sum, { score }) => sum + Math.exp(score), own + Math.exp(UNTHOUGHT)) >= LIKELY_SHARE;
}

function overlap(a: readonly MemberId[], b: readonly MemberId[]): boolean {
  const set = new Set(a);
  return b.some((member) => set.has(member));
}
