import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";

const VERSION = 1;
export const RESULT_FILE = "result.json";

/** What the recorder says of a run that gave a model. docs/source-maps.md has the format. */
export interface Recorded {
  modelPath: string;
  solve: { number: number; count: number; ended: string; status?: string; line?: number };
  /** Where and how the script failed after that solve. */
  scriptFailure?: string;
  notes: string[];
}

type Json = Partial<Record<string, unknown>>;

const recordOf = (value: unknown): Json => (typeof value === "object" && value !== null ? value : {});
const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const numberOf = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);

/** By its opening, so that one that is damaged still counts as ours. */
export const isRecordersResult = (text: string): boolean => /^\{\s*"recorder": "iis-cover"/.test(text);

/** What was recorded in a folder, or else a sentence that says why nothing was. */
export async function readResult(folder: string): Promise<Recorded | string> {
  const result = await readFile(join(folder, RESULT_FILE), "utf8")
    .then((text) => recordOf(JSON.parse(text)))
    .catch(() => undefined);
  if (result?.recorder !== "iis-cover")
    return "The recorder did not run. It needs Python 3.9 or later, and a folder that it can write to.";
  if (result.version !== VERSION) return `The recorder's ${RESULT_FILE} is not of version ${VERSION}.`;
  const file = textOf(recordOf(result.model).file);
  const solve = recordOf(result.solve);
  if (result.outcome !== "recorded" || file === undefined) return textOf(result.message) ?? "No model was recorded.";
  return {
    modelPath: join(folder, basename(file)),
    solve: {
      number: numberOf(solve.number) ?? 1,
      count: numberOf(result.solveCount) ?? 1,
      ended: textOf(solve.ended) ?? "unfinished",
      status: textOf(solve.status),
      line: numberOf(recordOf(solve.place).line),
    },
    scriptFailure: textOf(result.scriptFailure),
    notes: Array.isArray(result.notes) ? result.notes.flatMap((note) => textOf(note) ?? []) : [],
  };
}
