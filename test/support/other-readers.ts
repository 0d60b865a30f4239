import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { highsShape } from "./referee";

const isInstalled = (command) => !spawnSync(command, ["-h"], { input: "" }).error;

/** Debian's glpk-utils and lp-solve. Tests that need them are skipped without them, except in CI. */
export const hasOtherReaders = isInstalled("glpsol") && isInstalled("lp_solve");
if (!hasOtherReaders && process.env.CI) throw new Error("CI needs glpsol and lp_solve.");

/** Has a program convert the text to free MPS, which HiGHS then reads. */
function converted(text, command, argumentsFor) {
  const folder = mkdtempSync(join(tmpdir(), "iis-cover-"));
  const [input, output] = [join(folder, "in"), join(folder, "out.mps")];
  try {
    writeFileSync(input, text);
    spawnSync(command, argumentsFor(input, output), { timeout: 10_000 });
    return existsSync(output) ? highsShape(readFileSync(output, "utf8"), "mps") : undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const glpkShape = (text, flag) =>
  converted(text, "glpsol", (input, output) => [flag, input, "--check", "--wfreemps", output]);
export const lpSolveShape = (text) =>
  converted(text, "lp_solve", (input, output) => ["-S1", "-parse_only", input, "-wfmps", output]);
