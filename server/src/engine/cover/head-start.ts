import type { Model } from "../../model/model";
import type { Context } from "../run/context";
import type { Search } from "./search";

/** From the first conflict: a fraction of a second, in which most covers of a few members are proven. */
const ALLOWED = { work: 5e6, steps: 60 };
/**
 * The most nonzeros at which a step is sure to be quick. The first integer step only tries the relaxation's cover, and the
 * second is an elastic search. Any later one may take seconds on the smallest model.
 */
const QUICK_UP_TO = { linear: 100_000, integer: [20_000, 500] };
/** So many steps close most searches that are not hard. */
const STEPS_AFTER_GLANCE = 10;

/** How long the search goes before the adviser, so that an easy cover does not wait for advice, nor advice for a hard one. */
export class HeadStart {
  private readonly nonzeros: number;
  private workEnd: number | undefined;
  private steps = 0;
  private integerSteps = 0;
  private grantedSteps = 0;

  constructor(
    private readonly context: Context,
    model: Model,
  ) {
    this.nonzeros = model.matrix.index.length;
  }

  get isDenied(): boolean {
    return this.nonzeros > QUICK_UP_TO.linear;
  }

  /** The adviser has had a glance, and lets the search have a few steps, however long they take. */
  grant(): void {
    this.grantedSteps = STEPS_AFTER_GLANCE;
  }

  /** Asked between steps, with the kind of the next. */
  isOver(searches: readonly Search[], next: "linear" | "integer"): boolean {
    const quickUpTo = next === "linear" ? QUICK_UP_TO.linear : (QUICK_UP_TO.integer.at(this.integerSteps++) ?? 0);
    if (this.grantedSteps-- > 0 || searches.every(({ pool }) => pool.entries.length === 0)) return false;
    if (searches.every(({ isClosed }) => isClosed)) return false;
    this.workEnd ??= this.context.work + ALLOWED.work;
    return this.nonzeros > quickUpTo || this.context.work > this.workEnd || ++this.steps > ALLOWED.steps;
  }
}
