import { bindingMembers, isRow, type MemberId } from "../model/members";
import { relaxation, type Model } from "../model/model";
import { brokenMembers } from "../model/point";
import { submodelAround } from "../model/submodel";
import { PROTECTED, type Weights } from "../model/weights";
import type { Context } from "./context";
import type { Steps } from "./steps";
import { isCircuit } from "./linear/circuit";
import type { Conflict } from "./oracle";
import { oracleFor } from "./oracles";
import { alsoNeeded } from "./rotation";

/**
 * The deletion filter: removes members while the rest still conflict, rows first, and in runs that grow while they
 * succeed. `conflict` is true at every moment, so the work may stop anywhere.
 */
export class DeletionFilter {
  private readonly needed = new Set<MemberId>();
  private readonly unsure = new Set<MemberId>();
  /** A conflict that needs integrality takes protected bounds as given, unless they are all that it has. */
  private takesGiven = true;
  private runLength: number;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly weights: Weights,
    public conflict: Conflict,
    /** Bounds outside the conflict that may stand in for its rows. */
    private mayJoin?: (bound: MemberId) => boolean,
  ) {
    this.runLength = conflict.isRough ? Math.ceil(conflict.members.length / 2) : 1;
  }

  finish(): Conflict {
    for (const steps = this.steps(); !steps.next().done;);
    return this.conflict;
  }

  *steps(): Steps {
    const start = this.conflict;
    const isPlainlyIrreducible = () =>
      this.conflict.proof !== undefined && isCircuit(this.model, this.conflict.members);
    if (!this.mayJoin && isPlainlyIrreducible()) return void (this.conflict = { ...start, isIrreducible: true });
    if (!start.proof) this.checkGivenAlone();
    while (!(yield* this.pass()));

    const { members, proof } = this.conflict;
    // The short searches had no second opinion. If this one finds a solution, one of them erred.
    if (!proof && members.length < start.members.length && this.test(members).point) this.conflict = start;
    else
      this.conflict = {
        ...this.conflict,
        isRough: false,
        isIrreducible: members.every((member) => this.needed.has(member)) || isPlainlyIrreducible(),
      };
  }

  private isGiven(member: MemberId): boolean {
    return !this.conflict.proof && this.takesGiven && !isRow(this.model, member) && this.weights[member] === PROTECTED;
  }

  private checkGivenAlone(): void {
    const given = this.conflict.members.filter((member) => this.isGiven(member));
    const areAll = given.length === this.conflict.members.length;
    const [conflict] = areAll ? [this.conflict] : this.model.sets.length > 0 ? this.test(given).conflicts : [];
    if (!conflict) return;
    this.takesGiven = false;
    this.conflict = { ...this.conflict, members: given };
  }

  private test(members: readonly MemberId[]) {
    const { model, toParent } = submodelAround(this.model, members);
    const listed = new Set(members);
    using oracle = oracleFor(this.context, model);
    return oracle.check(
      new Set(
        bindingMembers(model).filter((member) => !listed.has(toParent(member)) && !this.isGiven(toParent(member))),
      ),
    );
  }

  /** Works on a model of just the conflict. Returns false once that should be cut down anew, and true when done. */
  private *pass(): Steps<boolean> {
    const { context, needed, unsure, mayJoin } = this;
    const { members, proof, nodes } = this.conflict;
    const { model: around, toParent } = submodelAround(this.model, members);
    const model = proof ? relaxation(around) : around;
    using oracle = oracleFor(context, model, nodes);
    const candidates = bindingMembers(model).filter((member) => !this.isGiven(toParent(member)));
    const listed = new Set(members);
    const joins = (member: MemberId) => !isRow(model, member) && mayJoin?.(toParent(member)) === true;
    const isOpen = (member: MemberId) => !needed.has(toParent(member)) && !unsure.has(toParent(member));
    let kept = new Set(candidates.filter((member) => listed.has(toParent(member)) || joins(member)));
    let open = [...kept].filter(isOpen);
    const size = members.filter((member) => !this.isGiven(member)).length;
    this.conflict = { ...this.conflict, members: members.filter((member) => !this.isGiven(member)) };

    while (open.length > 0) {
      const firstBound = open.findIndex((member) => !isRow(model, member));
      // Once bounds are being removed, none may come back, or what was shown to be needed might not be.
      if (firstBound === 0) this.mayJoin = undefined;
      const removed = new Set(open.slice(0, firstBound > 0 ? Math.min(this.runLength, firstBound) : this.runLength));
      const { point, conflicts } = oracle.check(
        new Set(candidates.filter((member) => removed.has(member) || !kept.has(member))),
        !proof,
      );
      const smaller = conflicts.toSorted((a, b) => a.members.length - b.members.length).at(0);
      const broken = point
        ? brokenMembers(model, point, context.options.tolerance).filter((member) => kept.has(member))
        : [];

      if (smaller) {
        const found = new Set(smaller.members);
        kept = new Set([...kept].filter((member) => found.has(member) || (this.mayJoin && joins(member))));
        this.conflict = { members: smaller.members.map(toParent), proof: smaller.proof, nodes };
        this.conflict.members = this.conflict.members.filter((member) => !this.isGiven(member));
        this.runLength = smaller.proof ? 1 : 2 * removed.size;
        if (2 * this.conflict.members.length <= size || !proof !== !smaller.proof) return false;
      } else if (point && broken.length === 1) {
        const others = proof ? [] : alsoNeeded(model, kept, broken[0], point, context.options.tolerance);
        for (const member of [...broken, ...others]) needed.add(toParent(member));
      } else if (removed.size === 1) unsure.add(toParent(open[0]));
      else {
        // The members that the point breaks hold a needed one, so the others of the run are the better bet.
        const suspects = new Set(broken);
        open = [...[...removed].filter((member) => !suspects.has(member)), ...broken, ...open.slice(removed.size)];
        this.runLength = Math.ceil(removed.size / 2);
      }
      open = open.filter((member) => kept.has(member) && isOpen(member));
      yield;
    }
    return true;
  }
}
