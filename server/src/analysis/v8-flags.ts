/** A short run calls few of a solver's functions, and ends before optimising the merely warm ones would pay. */
export const SHORT_RUN_FLAGS = ["--wasm-lazy-validation", "--wasm-tiering-budget=150000000"];

/** In a file of more bytes than this, our own loops are long enough for optimising them to pay at once. */
const LARGE_FILE = 4e6;

/** In a smaller one they are optimised later too. Only Node 20 is told so, since later versions have no such flag. */
export const flagsForFileOf = (length: number): string[] =>
  length <= LARGE_FILE && process.versions.v8.startsWith("11.3.") ? ["--interrupt-budget=600000"] : [];
