import type { SparseVector } from "../../model/matrix";
import { isRow, without, type MemberId } from "../../model/members";
import type { Model } from "../../model/model";
import { brokenMembers, snapToBounds } from "../../model/point";
import type { SolveOptions, SolverName } from "../../solvers/solver";
import type { Context, Method } from "../context";
import {
  NOTHING,
  type Conflict,
  type Dropped,
  type Finding,
  type Oracle,
  type Prices,
  type StretchOptions,
} from "../oracle";
import { pricesOf, unitOf } from "../prices";
import { AlternativePolyhedron } from "./alternative";
import { CertificateChecker, suspectedShares } from "./certificate";
import { crossedConflicts } from "./crossed";
import { LiveLp } from "./live-lp";
import { propagate } from "./propagation";
import { isBadlyScaled, scaled, unscaled, type Scaled } from "./scaling";
import { Sweep } from "./sweep";

/** Below this many nonzeros, presolve and propagation cost more than they save. */
const WORTH_PRESOLVING = 1500;
/** Presolving a larger model would overflow the solver's heap of 2 GiB. */
const MOST_PRESOLVED = 3e6;
const WORTH_SWEEPING = 30_000;
const TIGHTER = 1e-3;
/** Each further row of the basis inverse is a gamble, so the harvest ends after this many misses. */
const MOST_MISSES = 3;
const MOST_OVERLAPPING = 8;
/** A solve that takes this long for each nonzero, some twenty times the usual, has stalled. */
const STALLED_SECONDS = 2e-5;

type Rung = (dropped: Dropped) => Finding;

/** Decides a linear system. It goes down a ladder of methods until one gives evidence that passes our own check. */
export class LinearOracle implements Oracle {
  isWarm = false;
  readonly checker: CertificateChecker;
  private readonly crossed: Conflict[];
  private readonly programs = new Map<string, LiveLp>();
  private readonly polyhedra = new Map<SolverName, AlternativePolyhedron>();
  private readonly appearances = new Map<MemberId, number>();
  private readonly needsScaling: boolean;
  private windows: Sweep | undefined;
  private scaling: Scaled | undefined;
  /** The dual simplex method is slow to give up, so a model on which it often does is left to elastic programs. */
  private coneRecord = 0;
  private isKnownInfeasible = false;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    /** The paper's methods need to know which bounds are never dropped. */
    private readonly paper?: { method: Method; isProtected: (member: MemberId) => boolean },
  ) {
    this.checker = new CertificateChecker(model, context.options.tolerance);
    this.crossed = crossedConflicts(model, context.options.tolerance);
    this.needsScaling = isBadlyScaled(model);
  }

  check(dropped: Dropped, briefly = false): Finding {
    const crossed = this.crossed.filter(({ members }) => !members.some((member) => dropped.has(member)));
    if (crossed.length > 0) return { conflicts: crossed };
    const wasWarm = this.isWarm && this.context.options.solver === "highs" && (this.paper?.method ?? "auto") === "auto";
    for (const rung of this.ladder()) {
      const finding = rung(dropped);
      const conflicts = finding.conflicts.filter(({ proof }) => !proof?.isMarginal);
      if (conflicts.length > 0) return { conflicts, candidate: finding.candidate };
      if (!finding.point && finding.conflicts.length === 0) {
        if (briefly && wasWarm) break;
        continue;
      }
      // So slight a conflict counts only if no point comes within the tolerance.
      const point = finding.point ?? this.elastic(this.program(), dropped).point;
      return point ? { point, conflicts: [] } : finding;
    }
    return NOTHING;
  }

  stretch(dropped: Dropped, prices: Prices, { start }: StretchOptions = {}): Finding {
    const mayBreak = (member: MemberId) => dropped.has(member) || prices[member] > 0;
    const crossed = this.crossed.filter(({ members }) => !members.some(mayBreak));
    if (crossed.length > 0) return { conflicts: crossed };
    const swept = this.isWarm ? undefined : this.sweep()?.run(dropped, prices, start);
    if (swept?.point) return swept;
    const attempts: [() => LiveLp, Partial<SolveOptions>][] = [
      [() => this.program(), {}],
      [() => this.program(), this.tight()],
      [() => this.program(true), { ...this.tight(), cold: true }],
    ];
    for (const [program, options] of attempts) {
      const finding = this.ask(program(), dropped, prices, options);
      if (finding.point ?? finding.conflicts.length > 0) return finding;
    }
    return NOTHING;
  }

  /** Whether a system that is feasible within the tolerance is infeasible, by a hair, without it. */
  isMarginal(dropped: Dropped, point: Float64Array): boolean {
    const exact = without(this.model, dropped);
    if (!this.isWarm || brokenMembers(exact, point, 1e-11).length === 0) return false;
    const program = this.program();
    const status = program.solve(dropped, undefined, { tolerance: 0 });
    return status === "infeasible" && this.harvest(program.rays(), dropped).length > 0;
  }

  polyhedron(solver = this.context.options.solver): AlternativePolyhedron {
    const isAlwaysThere = this.paper?.isProtected ?? (() => false);
    const known = this.polyhedra.get(solver);
    const polyhedron = known ?? new AlternativePolyhedron(this.context, this.scaledSystem(), isAlwaysThere, solver);
    this.polyhedra.set(solver, polyhedron);
    return polyhedron;
  }

  [Symbol.dispose](): void {
    for (const held of [...this.programs.values(), ...this.polyhedra.values()]) held[Symbol.dispose]();
    this.programs.clear();
    this.polyhedra.clear();
  }

  private *ladder(): Iterable<Rung> {
    const { solver } = this.context.options;
    const method = this.paper?.method ?? "auto";
    const cone = (program: () => LiveLp, options?: Partial<SolveOptions>): Rung => {
      return (dropped) => this.ask(program(), dropped, undefined, { ...this.rationed(), ...options });
    };
    const [main, rescaled] = [() => this.program(), () => this.program(true)];

    if (method !== "auto") yield (dropped) => this.vertex(solver, method, dropped);
    else if (!this.isWarm && this.model.matrix.index.length >= WORTH_PRESOLVING) {
      // A cold start is the dearest step, so first try what may spare it. A feasible model takes the shortest way.
      const { matrix, rowCount } = this.model;
      const fits = matrix.index.length + rowCount < MOST_PRESOLVED;
      const presolved: Rung[] = fits ? [(dropped) => this.presolved(dropped)] : [];
      const local: Rung[] = [(dropped) => this.propagated(dropped), (dropped) => this.sweep()?.run(dropped) ?? NOTHING];
      const [first, second] = this.isKnownInfeasible ? [local, presolved] : [presolved, local];
      yield* first;
      this.isKnownInfeasible = true;
      yield* second;
    }
    if (solver === "highs") {
      this.isWarm = true;
      if (this.coneRecord >= 0) yield cone(main);
      else this.coneRecord += 0.5;
      yield (dropped) => this.elastic(main(), dropped);
      yield (dropped) => this.elastic(main(), dropped, this.tight());
      yield (dropped) => this.elastic(rescaled(), dropped, { ...this.tight(), cold: true });
      yield cone(main, { cold: true });
      yield cone(rescaled, { ...this.tight(), cold: true });
    }
    if (solver === "glpk") yield cone(() => this.program(false, "glpk"));
    yield (dropped) => this.vertex("glpk", "small", dropped);
    yield (dropped) => this.elastic(this.program(false, "glpk"), dropped);
    yield (dropped) => this.elastic(this.program(true, "glpk"), dropped, { presolve: true });
  }

  private sweep(): Sweep | undefined {
    const { context, model, paper } = this;
    if (model.rowCount < WORTH_SWEEPING || !paper) return undefined;
    this.windows ??= new Sweep(
      model,
      context.options.tolerance,
      (window) => new LinearOracle(context, window),
      paper.isProtected,
    );
    return this.windows.isThin ? this.windows : undefined;
  }

  private rationed(): Partial<SolveOptions> {
    const { rowCount, columnCount, matrix } = this.model;
    if (this.context.options.solver === "glpk") return {};
    const seconds = Math.min(this.context.secondsLeft, 0.5 + STALLED_SECONDS * (matrix.index.length + rowCount));
    return { pivots: 500 + rowCount + columnCount, seconds };
  }

  private tight(): Partial<SolveOptions> {
    return { tolerance: this.context.options.tolerance * TIGHTER };
  }

  private scaledSystem(): Scaled {
    return (this.scaling ??= scaled(this.model));
  }

  private program(isScaled = this.needsScaling, solver = this.context.options.solver): LiveLp {
    const key = `${solver} ${isScaled}`;
    const known = this.programs.get(key);
    const program = known ?? new LiveLp(this.context, isScaled ? this.scaledSystem() : unscaled(this.model), solver);
    this.programs.set(key, program);
    return program;
  }

  private ask(program: LiveLp, dropped: Dropped, prices?: Prices, options?: Partial<SolveOptions>): Finding {
    let status = program.solve(dropped, prices, prices ? { ...this.rationed(), ...options } : options);
    // The basis that an infeasible solve leaves can be a far worse start than none.
    if (prices && status === "unknown") status = program.solve(dropped, prices, { ...options, cold: true });
    if (status !== "optimal") {
      const conflicts = this.harvest(program.rays(), dropped);
      if (!prices) this.coneRecord += status === "unknown" && conflicts.length === 0 ? -2 : 1;
      return { conflicts };
    }
    const solution = program.solution();
    const point = this.checked(solution.point, (member) => dropped.has(member) || (prices?.[member] ?? 0) > 0);
    if (!prices) return { point, conflicts: [] };
    const parts = this.checker.split(solution.duals(), dropped);
    const suspects = () => parts.map((part) => suspectedShares(this.model, part));
    return { point, conflicts: parts.flatMap((part) => this.checker.check(part, dropped) ?? []), suspects };
  }

  private checked(raw: Float64Array, mayBreak: (member: MemberId) => boolean): Float64Array | undefined {
    const { model } = this;
    const { tolerance } = this.context.options;
    const point = snapToBounds(model, raw, tolerance);
    return point.every(Number.isFinite) && brokenMembers(model, point, tolerance).every(mayBreak) ? point : undefined;
  }

  private harvest(rays: Iterable<SparseVector>, dropped: Dropped): Conflict[] {
    const conflicts: Conflict[] = [];
    const seen = new Set<MemberId>();
    let [misses, overlapping] = [0, 0];
    for (const ray of rays) {
      const conflict = this.checker.check(ray, dropped);
      if (conflict) conflicts.push(conflict);
      else misses++;
      const rows = conflict?.members.filter((member) => isRow(this.model, member)) ?? [];
      if (rows.some((row) => seen.has(row))) overlapping++;
      for (const row of rows) seen.add(row);
      if (misses >= MOST_MISSES + conflicts.length - 1 || overlapping >= MOST_OVERLAPPING) break;
    }
    return conflicts;
  }

  private presolved(dropped: Dropped): Finding {
    const program = this.program();
    // Pivots on a presolved model are lost if it proves infeasible, so once that is likely they are rationed.
    const pivots = this.isKnownInfeasible ? 2000 + Math.floor(this.model.rowCount / 20) : undefined;
    if (program.solve(dropped, undefined, { presolve: true, cold: true, pivots }) !== "optimal") return NOTHING;
    this.isWarm = true;
    return { point: this.checked(program.solution().point, (member) => dropped.has(member)), conflicts: [] };
  }

  private propagated(dropped: Dropped): Finding {
    const found = propagate(this.model, dropped).flatMap(
      ({ multipliers }) => this.checker.check(multipliers, dropped) ?? [],
    );
    return { conflicts: found.filter(({ proof }) => !proof?.isMarginal) };
  }

  /** Lets every row stretch. That program is always feasible, so it ends in a point and in duals. */
  private elastic(program: LiveLp, dropped: Dropped, options?: Partial<SolveOptions>): Finding {
    const { model } = this;
    const prices = pricesOf(model, (member) =>
      isRow(model, member) && !dropped.has(member) ? 1 / unitOf(model, member) : 0,
    );
    const { point, conflicts } = this.ask(program, dropped, prices, options);
    return { point: point && this.checked(point, (member) => dropped.has(member)), conflicts };
  }

  /** The paper's IIS_COV_1 (small), 2 (spread) and 3 (first). */
  private vertex(solver: SolverName, method: Method, dropped: Dropped): Finding {
    const { appearances } = this;
    const polyhedron = this.polyhedron(solver);
    const costOf = (member: MemberId) =>
      method === "first" ? 0 : 1 + (method === "spread" ? (appearances.get(member) ?? 0) : 0);
    if (polyhedron.solve(dropped, costOf) !== "optimal") return NOTHING;
    const conflict = this.checker.check(polyhedron.multipliers(polyhedron.vertex().entries()), dropped);
    for (const member of conflict?.members ?? []) appearances.set(member, (appearances.get(member) ?? 0) + 1);
    return conflict ? { conflicts: [conflict] } : NOTHING;
  }
}
