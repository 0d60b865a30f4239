import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Installs the command outside the checkout, from the tarball and from the last commit, and runs it there. */
const scratch = mkdtempSync(join(tmpdir(), "iis-cover-"));
const npm = (cwd, ...words) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...words], { cwd, encoding: "utf8" });
try {
  const tarball = join(scratch, npm(".", "pack", "--silent", "--pack-destination", scratch).trim().split("\n").at(-1));
  for (const [name, spec] of Object.entries({ tarball, git: `git+${pathToFileURL(".").href}` })) {
    const cwd = join(scratch, name);
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    npm(cwd, "install", "--no-audit", "--no-fund", spec);
    const words = [process.env.npm_execpath, "exec", "--no", "--", "iis-cover", resolve("examples/plan.lp"), "--json"];
    const { status, stdout } = spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
    assert.deepEqual([status, JSON.parse(stdout).cover.weight], [1, 2]);
    console.log(`The command works when installed from ${name}.`);
  }
  npm(".", "run", "package");
  assert.ok(statSync("iis-cover.vsix").size < 5e6, "The .vsix is over 5 MB.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
