import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

const example = "examples/plan.lp";
// On Windows `code` is a batch file, which only a shell can start.
const needsShell = process.platform === "win32";
const code = (...words) =>
  spawnSync("code", needsShell ? words.map((word) => `"${word}"`) : words, { shell: needsShell });

if (
  code("--version").status === 0 &&
  code(`--extensionDevelopmentPath=${resolve(".")}`, resolve("examples"), resolve(example)).status === 0
) {
  console.log(`Opened ${example} in VS Code, with the extension loaded.`);
} else {
  const { status } = spawnSync(process.execPath, ["dist/cli.js", example], { stdio: "inherit" });
  console.log(`
VS Code's "code" command could not be run, so that was the diagnosis in the terminal. To see it in the editor, run
"npm run package", and choose iis-cover.vsix under "Extensions: Install from VSIX..." in VS Code.`);
  // The example is meant to be infeasible, which is status 1.
  process.exitCode = status === 1 ? 0 : 1;
}
