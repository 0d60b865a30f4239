import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "iis-cover-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A copy of the bundles whose worker runs a statement of ours when a model mentions `sabotage`. Returns the command's path. */
export function sabotagedBuild(statement) {
  const folder = scratchFolder();
  cpSync("dist", folder, { recursive: true });
  const trap = `require("node:worker_threads").parentPort.on("message", ({ source }) => {
    if (Buffer.from(source).includes("sabotage")) { ${statement} }
  });\n`;
  writeFileSync(join(folder, "worker.js"), trap + readFileSync("dist/worker.js", "utf8"));
  return join(folder, "cli.js");
}
