import type { Context } from "../context";
import type { LinearOracle } from "../linear/linear-oracle";
import type { Steps } from "../steps";
import { branchAndCut } from "./branch-and-cut";
import { generateConflicts } from "./generation";
import { improveCovers } from "./heuristics";
import type { Search } from "./search";
import { implicitCovering } from "./separation";

/** Branch and cut pays where the alternative polyhedron, with a row for each variable, is small. */
const FEW_VARIABLES = 150;
const ROUNDS_BEFORE_BRANCHING = 25;
/** The heuristics wait for so many steps, since most models are solved by then. */
const HEAD_START = 60;
/** Their share of the work halves each time that they spend this much in vain. */
const HALF_LIFE = 5e6;
/** While the cover weighs this many times the bound, no proof is near, and a better cover is worth most. */
const WIDE_GAP = 4;
/** After this much work, such a search does not wait long for the proof. */
const SLOW = 6e6;
const PATIENCE = 4 * HALF_LIFE;

/** Closes the gap between a linear model's bounds, with the proof and the heuristics taking turns. */
export function* minimiseLinearCover(search: Search, oracle: LinearOracle): Steps {
  const { context, model } = search;
  const mayBranch = model.columnCount <= FEW_VARIABLES && context.options.solver === "highs";

  function* prove(): Steps {
    const followsPaper = context.options.method !== "auto";
    for (let rounds = ROUNDS_BEFORE_BRANCHING; mayBranch && !followsPaper && !search.isClosed; rounds = 5) {
      yield* generateConflicts(search, rounds);
      if (search.wasStuck) return;
      if (search.isClosed || (search.best?.members.length ?? 0) <= 2) continue;
      if (yield* branchAndCut(context, implicitCovering(search, oracle.methods)))
        search.raiseLowerBound(search.upperBound);
      break;
    }
    yield* generateConflicts(search);
  }

  yield* takeTurns(search, prove(), improveCovers(search), HEAD_START);
}

/** Runs a proof to its end, and gives a heuristic a share of the work that shrinks while it finds nothing. */
export function* takeTurns(search: Search, proof: Steps, heuristic: Steps, headStart: number): Steps {
  const { context } = search;
  const start = context.work;
  let credit = 0;
  let wasted = 0;
  const isRunning = { proof: true, heuristic: true };
  try {
    // A proof that the solvers have failed still leaves room for a better cover.
    for (
      let step = 0;
      !search.isClosed &&
      (isRunning.proof || (isRunning.heuristic && wasted < PATIENCE + 2000 * search.model.matrix.index.length));
      step++
    ) {
      const before = { work: context.work, upperBound: search.upperBound };
      const isGapWide = search.upperBound > WIDE_GAP * search.lowerBound;
      const isUrgent = isGapWide && step >= headStart / (context.work - start > SLOW ? 10 : 2);
      const isDue = (step >= headStart || isUrgent) && credit >= 0;
      const turn = isRunning.heuristic && (isDue || !isRunning.proof) ? "heuristic" : "proof";
      isRunning[turn] = !(turn === "proof" ? proof : heuristic).next().done;
      const spent = context.work - before.work + 1000;
      if (turn === "proof") credit += spent * Math.max(isGapWide ? 2 : 0.05, 2 * 2 ** (-wasted / HALF_LIFE));
      else [credit, wasted] = [credit - spent, search.upperBound < before.upperBound ? 0 : wasted + spent];
      yield;
    }
  } finally {
    proof.return();
    heuristic.return();
  }
}

/** Advances several searches by equal work, so that a hard one cannot starve the others. */
export function runAll(context: Context, searches: Steps[]): void {
  let open = searches;
  try {
    for (let slice = 1e6; open.length > 0; slice = Math.min(2 * slice, 20e6)) {
      open = open.filter((steps) => {
        for (const end = context.work + slice; context.work < end; context.checkTime())
          if (steps.next().done) return false;
        return true;
      });
    }
  } finally {
    for (const steps of searches) steps.return();
  }
}
