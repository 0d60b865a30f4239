import { familiesOf, type Families } from "../families/families";
import { familyOf, type Family, type NamedModel } from "../families/family";
import { senseOf, type Sense } from "../families/shapes";
import { groupBy } from "../model/components";
import type { MemberId } from "../model/members";
import type { Model } from "../model/model";
import type { Term } from "../model/revision";
import { Awkwardness } from "./awkwardness";
import { groupsOf, type Group } from "./groups";
import { KnownConflicts } from "./known-conflicts";
import type { Trials } from "./trials";

/** A model as its author wrote it. */
export interface Subject extends NamedModel {
  /** The objective, as one to minimise. */
  costs: Float64Array;
  /** Whether the file is a conflict that a solver cut out of a larger model. What it lacks then means nothing. */
  isExtract: boolean;
  /** False for what the user has protected. A default bound may be a slip, so it may change. */
  mayChange: (member: MemberId) => boolean;
}

/** The terms of one variable family in one row family. */
export interface Block {
  variables: Family;
  terms: Term[];
}

/** In the units of `Context.work`: some hundred solves of a small model, and less than one of a large model. */
const STAGE_WORK = 3e6;

/** All that the kinds of suspect may look at. */
export class Scene {
  readonly model: Model;
  readonly families: Families;
  readonly groups: Group[];
  readonly conflicts: KnownConflicts;
  readonly awkwardness: Awkwardness;
  /** The groups without any one of which the model is known to be feasible. */
  readonly enough = new Set<Group>();
  private readonly blocks = new Map<Group, Block[]>();
  private budgetEnd = 0;

  constructor(
    readonly subject: Subject,
    readonly trials: Trials,
  ) {
    this.model = trials.model;
    this.families = familiesOf(subject);
    this.groups = groupsOf(this.model, this.families, subject.mayChange);
    this.conflicts = new KnownConflicts(this.model);
    this.awkwardness = new Awkwardness(this);
    this.renewBudget();
  }

  /** Whether this stage has had its share of solving. Work is counted, and not timed, so that answers repeat. */
  get isSpent(): boolean {
    return this.trials.context.work > this.budgetEnd;
  }

  renewBudget(): void {
    this.budgetEnd = this.trials.context.work + STAGE_WORK;
  }

  /** Signs and binaries' bounds are suspected in their own ways, and never simply dropped. */
  isBlamable({ kind, items }: Group): boolean {
    if (kind === "lower") return items.some((column) => this.model.columnLower[column] !== 0);
    return kind === "row" || items.some((column) => !this.isBinary(column));
  }

  isImplicated(member: MemberId): boolean {
    return this.conflicts.countOf(member) > 0;
  }

  /** The groups of these kinds that have a member in some known conflict. */
  implicated(...kinds: Group["kind"][]): Group[] {
    return this.groups.filter(
      ({ kind, members }) => kinds.includes(kind) && members.some((member) => this.isImplicated(member)),
    );
  }

  /** The groups of these kinds that have a member in every known conflict. */
  promising(...kinds: Group["kind"][]): Group[] {
    return this.implicated(...kinds).filter(({ members }) => this.conflicts.allMeet(members));
  }

  senseOf(row: number): Sense {
    return senseOf(this.model, row);
  }

  /** The number on the right of a row that has only one. */
  sideOf(row: number): number {
    const { rowLower, rowUpper } = this.model;
    return rowLower[row] > -Infinity ? rowLower[row] : rowUpper[row];
  }

  termsOf(row: number): Term[] {
    const { start, index, value } = this.model.matrix;
    const terms: Term[] = [];
    for (let k = start[row]; k < start[row + 1]; k++) terms.push({ row, column: index[k], value: value[k] });
    return terms;
  }

  blocksOf(group: Group): Block[] {
    let blocks = this.blocks.get(group);
    if (!blocks) {
      const { columns } = this.families;
      const terms: Term[] = [];
      for (const row of group.items) for (const term of this.termsOf(row)) terms.push(term);
      const byFamily = groupBy(terms, ({ column }) => familyOf(columns, column));
      this.blocks.set(group, (blocks = Array.from(byFamily, ([variables, terms]) => ({ variables, terms }))));
    }
    return blocks;
  }

  /** Whether a row picks among alternatives, so that its side of 1 is no quantity. */
  isChoice(row: number): boolean {
    if (Math.abs(this.sideOf(row)) !== 1) return false;
    const terms = this.termsOf(row);
    const isPlain = terms.every(({ value }) => Math.abs(value) === 1);
    return isPlain && (terms.length > 1 || terms.some(({ column }) => this.isBinary(column)));
  }

  /** Whether a row is turned on and off by a binary with a large coefficient. */
  isSwitched(row: number): boolean {
    const terms = this.termsOf(row);
    const switches = terms.filter(({ column, value }) => this.isBinary(column) && Math.abs(value) > 1);
    return switches.length === 1 && terms.length > 1;
  }

  isBinary(column: number): boolean {
    const { integer, columnLower, columnUpper } = this.model;
    return integer[column] === 1 && columnLower[column] === 0 && columnUpper[column] === 1;
  }
}
