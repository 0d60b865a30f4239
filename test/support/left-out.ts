import { writeFileSync } from "node:fs";
import { relative } from "node:path";
import type { Reporter } from "vitest/node";
import { hasModels, MODELS } from "./shared-models";
import { TOOLS } from "./tools";

/** Closes a run by saying how many cases could not run here, and what they need. */
export default class LeftOut implements Reporter {
  onTestRunEnd(modules) {
    const partlyRun = modules.filter((module) => !module.children.allTests("skipped").next().done);
    // CI runs these files again, once it has installed what they need.
    const list = process.env.IIS_COVER_LEFT_OUT;
    if (list) writeFileSync(list, partlyRun.map(({ moduleId }) => `${relative(".", moduleId)}\n`).join(""));

    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    const lackModels = hasModels ? [] : skipped.filter(({ fullName }) => fullName.includes("public models"));
    if (lackModels.length > 0) {
      console.log(
        `At least ${lackModels.length} cases were left out, because the public models are not in ${MODELS}.\n` +
          "They are not ours to ship. If you have them, set IIS_COVER_MODELS to their folder.",
      );
    }
    if (skipped.length === lackModels.length) return;
    const missing = Object.entries(TOOLS).filter(([, { isInstalled }]) => !isInstalled());
    for (const [name, { install }] of missing) {
      console.log(`Cases that need ${name} were left out. To install that, run: ${install}`);
    }
  }
}
