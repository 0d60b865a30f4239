import type { Steps } from "../steps";
import { generateConflicts } from "../cover/generation";
import { improveCovers, putBack } from "../cover/heuristics";
import type { Search } from "../cover/search";
import { takeTurns } from "../cover/strategy";
import type { MixedOracle } from "./mixed-oracle";

const [FIRST_NODES, MOST_NODES] = [20, 6000];

/** Closes the gap between a discrete model's bounds. The relaxation's search goes on beside it, if it is not finished. */
export function* minimiseDiscreteCover(
  search: Search,
  oracle: MixedOracle,
  relaxed: Search,
  relaxedSteps: Steps,
): Steps {
  let tried = relaxed.best;
  // With no conflict known, nothing can be said until this is settled, however long it takes.
  search.check(new Set(tried?.members), search.pool.entries.length > 0);
  yield;
  if (search.isClosed || search.pool.entries.length === 0) return;

  // Isolating a conflict is the dear step. A cover comes first, and one as light as the bound spares it.
  search.stretch(new Set(), search.prices);
  yield;

  function* heuristics(): Steps {
    if (search.best) yield* putBack(search, search.best);
    const elastic = improveCovers(search);
    for (let nodes = FIRST_NODES; nodes <= MOST_NODES; nodes *= 4) {
      const { work } = search.context;
      search.learn(
        oracle.stretch(new Set(), search.prices, { start: search.best?.point, weights: search.weights, nodes }),
      );
      yield;
      const end = 2 * search.context.work - work;
      while (search.context.work < end && !elastic.next().done) yield;
    }
    yield* elastic;
  }

  function* proof(): Steps {
    for (let isDone = false; !isDone; yield) {
      isDone = relaxedSteps.next().done === true;
      if (relaxed.best !== tried && relaxed.upperBound < search.upperBound)
        search.check(new Set(relaxed.best?.members), true);
      tried = relaxed.best;
    }
    search.adopt(relaxed);
    yield* generateConflicts(search);
  }

  yield* takeTurns(search, proof(), heuristics(), 0);
}
