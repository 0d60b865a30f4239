import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { downloadAndUnzipVSCode, resolveCliArgsFromVSCodeExecutablePath, runTests } from "@vscode/test-electron";
import { buildSync } from "esbuild";
import { hardModel } from "../support/hard-model";
import { installCodeServer, installedExtension, VSIX, withCodeServer } from "./code-server";
import { takeScreenshots } from "./screenshots";

const SUITE = resolve(".vscode-test/suite.js");
const wantsScreenshots = process.argv.includes("--screenshots");

async function onDesktop(executable, scratch, workspace) {
  const folders = [`--extensions-dir=${join(scratch, "extensions")}`, `--user-data-dir=${join(scratch, "data")}`];
  const [cli] = resolveCliArgsFromVSCodeExecutablePath(executable);
  spawnSync(cli, [...folders, "--install-extension", VSIX], { stdio: "inherit", shell: process.platform === "win32" });
  const extensionDevelopmentPath = installedExtension(scratch);
  return runTests({
    vscodeExecutablePath: executable,
    extensionDevelopmentPath,
    extensionTestsPath: SUITE,
    launchArgs: [workspace, ...folders],
  });
}

/** Chromium probes outside addresses by itself, so where we may, we run again in a network with loopback alone. */
function rerunIsolated() {
  const isolate = (...command) => ["-n", "sh", "-c", 'ip link set lo up && exec "$@"', "sh", ...command];
  if (process.env.IS_ISOLATED || spawnSync("unshare", isolate("true")).status !== 0) return undefined;
  const command = isolate(process.execPath, ...process.execArgv, ...process.argv.slice(1));
  return spawnSync("unshare", command, { stdio: "inherit", env: { ...process.env, IS_ISOLATED: "true" } }).status ?? 1;
}

async function main() {
  // Desktop VS Code needs a screen and a download. Without either, code-server is the same editor in a browser.
  const hasScreen = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  const executable =
    hasScreen && !wantsScreenshots && !process.env.IS_ISOLATED
      ? await downloadAndUnzipVSCode().catch(() => undefined)
      : undefined;
  if (!executable) {
    installCodeServer();
    const status = rerunIsolated();
    if (status !== undefined) return status;
  }

  const scratch = mkdtempSync(join(tmpdir(), "iis-cover-"));
  try {
    const workspace = join(scratch, "examples");
    cpSync("examples", workspace, { recursive: true });
    writeFileSync(join(workspace, "hard.lp"), hardModel());
    if (wantsScreenshots)
      return await withCodeServer(scratch, workspace, undefined, (page) => takeScreenshots(page, workspace));
    buildSync({
      entryPoints: ["test/editor/suite.ts"],
      outfile: SUITE,
      bundle: true,
      platform: "node",
      external: ["vscode", "mocha"],
    });
    return await (executable ? onDesktop(executable, scratch, workspace) : withCodeServer(scratch, workspace, SUITE));
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

main().then((status) => process.exit(status ?? 0));
