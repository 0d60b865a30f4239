/** A short run calls few of a solver's functions, and ends before optimising the merely warm ones would pay. */
const FOR_WEBASSEMBLY = ["--wasm-lazy-validation", "--wasm-tiering-budget=150000000"];
/** The same holds for our own functions. Only Node 20 is told so, since V8 complains of a flag that it no longer has. */
const FOR_JAVASCRIPT = process.versions.v8.startsWith("11.3.") ? ["--interrupt-budget=600000"] : [];

/** For a process that makes one analysis and ends. */
export const SHORT_RUN_FLAGS = [...FOR_WEBASSEMBLY, ...FOR_JAVASCRIPT];
