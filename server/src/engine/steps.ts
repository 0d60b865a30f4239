/** A search that pauses often, so that others can take turns with it. */
export type Steps<Result = void> = Generator<void, Result>;
