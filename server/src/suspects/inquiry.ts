import { keyOfSet, type MemberId } from "../model/members";
import { dropping } from "./dropping";
import {
  evidenceIn,
  FLOOR,
  PARTIAL,
  scoreOf,
  weightOf,
  type Hypothesis,
  type Kind,
  type Lead,
  type Score,
} from "./hypothesis";
import { priorOf } from "./kinds/whole-family";
import type { Scene } from "./scene";
import { certificateOf, type Conflict, type Verdict } from "./trials";

/** What it costs a hypothesis that its trial was undecided. */
const UNDECIDED = -1.5;
/** Nearly any edit cures a single conflict that a solver has cut out, so there a cure says little. */
const IN_EXTRACT = -1.5;
/** Only so much evidence keeps a hypothesis that does not cure the model. */
const STRONG = 3.5;
/** Hypotheses this far behind a cure are not worth a solve. */
const FAR_BEHIND = 7;
/** Hypotheses with such a score are tried before anything else, so that an obvious slip is named after one solve. */
const OBVIOUS = { score: 1.5, ifStrong: -0.5 };
/** With a cure of this score in hand, a stage solves only while solving is cheap. */
const CONVINCING = 3;
/** Until then, however dear solves are, each stage makes so many. */
const LEAST_TRIALS = 4;
const MOST_GROUPS_TRIED = 16;
/** The most hypotheses of a stage whose awkwardness is judged, taking the best by their other clues. */
const MOST_JUDGED = 200;
/** Hypotheses are tried best first, so after so many cures the next could not reach the first three. */
const MOST_CURES = 4;
const MOST_LEADS = 10;

/** Tries hypotheses on the model, the most believable first, and keeps those that hold up. */
export class Inquiry {
  private waiting: Hypothesis[] = [];
  private readonly found: Lead[] = [];
  /** By the place of the members that were dropped. */
  private readonly verdicts = new Map<string, Verdict>();
  private readonly seen = new Set<string>();
  private trialsInStage = 0;

  constructor(private readonly scene: Scene) {}

  /** Collects the hypotheses that the known conflicts do not rule out. */
  gather(kinds: readonly Kind[]): void {
    const { conflicts, awkwardness, trials, subject } = this.scene;
    const gathered: Hypothesis[] = [];
    this.startStage();
    try {
      for (const kind of kinds) {
        for (const hypothesis of kind(this.scene)) {
          const key = hypothesis.remedy?.title ?? hypothesis.text;
          if (scoreOf(hypothesis) <= FLOOR || this.seen.has(key) || conflicts.clearedBy(hypothesis) === "none")
            continue;
          this.seen.add(key);
          gathered.push(hypothesis);
        }
        trials.context.checkTime();
      }
    } finally {
      const standing = (one: Hypothesis) => scoreOf(one) + (conflicts.allMeet(one.members) ? 0 : PARTIAL);
      const judged = bestFirst(gathered, standing).slice(0, MOST_JUDGED);
      for (const one of judged) {
        if (subject.isExtract && one.kind !== "shortage") one.prior += IN_EXTRACT;
        if (one.remedy) one.clues = [...one.clues, ...awkwardness.changedBy(one.remedy.revision)];
      }
      this.waiting = bestFirst([...this.waiting, ...judged], scoreOf);
    }
  }

  /** Finds the families that are enough to drop. Each one that is not yields a conflict, which rules out others. */
  tryGroups(): void {
    const { scene } = this;
    const groups = scene.promising("row", "lower", "upper").filter((group) => scene.isBlamable(group));
    this.startStage();
    for (const group of bestFirst(groups, (one) => priorOf(scene, one) + Number(one.members.length > 1))) {
      if (this.trialsInStage >= MOST_GROUPS_TRIED || !this.maySolve) return;
      if (scene.conflicts.allMeet(group.members) && this.without(group.members).point) scene.enough.add(group);
    }
  }

  tryHypotheses(which: "obvious" | "all"): void {
    this.startStage();
    for (const hypothesis of which === "all" ? this.waiting : this.waiting.filter(isObvious)) {
      const better = this.cures.filter(({ score }) => score >= scoreOf(hypothesis));
      if (new Set(better.map(({ members }) => keyOfSet(members))).size >= MOST_CURES) return;
      if (scoreOf(hypothesis) < Math.max(FLOOR, this.bestCure - FAR_BEHIND)) return;
      this.waiting = this.waiting.filter((other) => other !== hypothesis);
      const lead = this.follow(hypothesis);
      if (lead) this.found.push(lead);
    }
  }

  /** The best lead for each place. */
  leads(): Lead[] {
    const byPlace = new Map<string, Lead>();
    for (const lead of bestFirst(this.found, ({ score }) => score)) {
      if (!byPlace.has(keyOfSet(lead.members))) byPlace.set(keyOfSet(lead.members), lead);
    }
    return [...byPlace.values()].slice(0, MOST_LEADS);
  }

  get isConvinced(): boolean {
    return this.bestCure >= CONVINCING;
  }

  get hasEvidentCure(): boolean {
    return this.isConvinced || this.cures.some((cure) => weightOf(evidenceIn(cure)) >= STRONG);
  }

  private get cures(): Lead[] {
    return this.found.filter(({ cures }) => cures);
  }

  private get bestCure(): Score {
    return Math.max(FLOOR, ...this.cures.map(({ score }) => score));
  }

  private get maySolve(): boolean {
    const { isSpent, trials } = this.scene;
    return trials.workLeft > 0 && (!isSpent || (this.trialsInStage < LEAST_TRIALS && !this.isConvinced));
  }

  private startStage(): void {
    this.trialsInStage = 0;
    this.scene.renewBudget();
  }

  private follow(hypothesis: Hypothesis): Lead | undefined {
    const { members, remedy } = hypothesis;
    const [score, place] = [scoreOf(hypothesis), keyOfSet(members)];
    if (
      this.cures.some(
        (cure) => cure.score >= score && cure.members.length === members.length && keyOfSet(cure.members) === place,
      )
    )
      return undefined;
    const cleared = this.scene.conflicts.clearedBy(hypothesis);
    const ifStrong = (cost: Score) =>
      Math.min(weightOf(evidenceIn(hypothesis)), weightOf(hypothesis.clues)) >= STRONG
        ? { ...hypothesis, score: score + cost, cures: false }
        : undefined;
    if (cleared !== "all") return cleared === "own" ? ifStrong(PARTIAL) : undefined;
    if (!this.maySolve && (remedy || !this.verdicts.has(place))) return ifStrong(UNDECIDED);

    const { point, conflicts } = this.attempt(hypothesis);
    if (point) return { ...hypothesis, score, point, cures: true, remedy: remedy ?? dropping(this.scene, members) };
    if (conflicts.length > 0)
      return conflicts.some((conflict) => holdsAny(conflict, members)) ? undefined : ifStrong(PARTIAL);
    // A shortage's text claims that the change is enough.
    return hypothesis.kind === "shortage" ? undefined : { ...hypothesis, score: score + UNDECIDED, cures: false };
  }

  private attempt({ members, remedy }: Hypothesis): Verdict {
    if (!remedy) return this.without(members);
    this.trialsInStage++;
    const verdict = this.scene.trials.with(remedy.revision);
    // A conflict that the edit has no part in is one of the model as it stands.
    this.scene.conflicts.add(
      verdict.conflicts.filter((conflict) => certificateOf(conflict) && !holdsAny(conflict, members)),
    );
    return verdict;
  }

  private without(members: readonly MemberId[]): Verdict {
    let verdict = this.verdicts.get(keyOfSet(members));
    if (!verdict) {
      this.trialsInStage++;
      this.verdicts.set(keyOfSet(members), (verdict = this.scene.trials.without(members)));
      this.scene.conflicts.add(verdict.conflicts);
    }
    return verdict;
  }
}

function isObvious(hypothesis: Hypothesis): boolean {
  return scoreOf(hypothesis) >= (weightOf(evidenceIn(hypothesis)) >= STRONG ? OBVIOUS.ifStrong : OBVIOUS.score);
}

function bestFirst<Item>(items: readonly Item[], scoreOf: (item: Item) => Score): Item[] {
  const scores = items.map(scoreOf);
  return [...items.keys()].sort((a, b) => scores[b] - scores[a]).map((k) => items[k]);
}

function holdsAny(conflict: Conflict, members: readonly MemberId[]): boolean {
  const own = new Set(conflict.members);
  return members.some((member) => own.has(member));
}
