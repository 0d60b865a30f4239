import type { MemberId } from "../../model/members";
import { totalWeight } from "../../model/weights";
import type { Conflict, Finding } from "../oracle";
import type { Steps } from "./branch-and-cut";
import { isLighter } from "./granularity";
import { putBack, unitPrices } from "./heuristics";
import { HittingSets } from "./hitting-set";
import { meets } from "./pool";
import type { Search } from "./search";

/** With this many rows, a solve that yields one conflict is too dear once the model has shown several faults. */
const LARGE = 3000;
const SEVERAL = 3;

/**
 * The paper's loop: cover the known conflicts, test that cover, and add the conflicts that it misses. Between exact
 * covers come greedy ones, each grown until the rest is feasible. It ends when the bounds meet, or the solvers fail.
 */
export function* generateConflicts(search: Search, mostRounds = Infinity): Steps {
  const { context, pool, weights } = search;
  const hittingSets = new HittingSets(context, weights, search.roundUp, search.preference);
  const clauses = () => pool.entries.map(({ clause }) => clause);
  let checks = 0;

  function test(dropped: Set<MemberId>): Finding {
    const isCrowded = search.model.rowCount >= LARGE && dropped.size >= SEVERAL && ++checks > SEVERAL;
    if (isCrowded && search.oracle.isWarm) {
      const prices = unitPrices(search);
      for (const member of dropped) prices.delete(member);
      const { conflicts } = search.learn(search.oracle.stretch(dropped, prices));
      if (conflicts.length > 0 || search.isClosed) return { conflicts };
    }
    return search.check(dropped);
  }

  function narrow(conflict: Conflict): void {
    if (conflict.isRough && !search.isClosed) search.addConflict(search.oracle.isolate(conflict));
  }

  /** Returns whether it learnt anything. */
  function* grow(start: MemberId[], untilFeasible: boolean): Steps<boolean> {
    const dropped = new Set(start);
    const [known, upperBound] = [pool.entries.length, search.upperBound];
    while (!search.isClosed && (untilFeasible || isLighter(totalWeight(weights, dropped), search.upperBound))) {
      const size = pool.entries.length;
      const { point, conflicts } = test(dropped);
      yield;
      if (point) yield* putBack(search, search.coverAt(point));
      if (point ?? conflicts.length === 0) break;
      conflicts.forEach(narrow);
      const missed = pool.entries.slice(size).filter(({ clause }) => !meets(clause, dropped));
      if (missed.length === 0 || search.isClosed) break;
      const more = new HittingSets(context, weights, search.roundUp, search.preference);
      for (const member of (yield* more.solve(missed.map(({ clause }) => clause), false)).members) dropped.add(member);
      if (dropped.size > start.length + 1 && !untilFeasible && dropped.size >= SEVERAL && search.model.rowCount >= LARGE) break;
    }
    return pool.entries.length !== known || search.upperBound < upperBound;
  }

  for (let round = 0; round < mostRounds && !search.isClosed; round++) {
    let found = yield* hittingSets.solve(clauses(), false);
    search.raiseLowerBound(found.lowerBound);
    if (!search.isClosed && !isLighter(totalWeight(weights, found.members), search.upperBound)) {
      found = yield* hittingSets.solve(clauses(), true);
      search.raiseLowerBound(found.lowerBound);
    }
    if (search.isClosed) return;
    if (!(yield* grow(found.members, !search.best))) return;
  }
}
