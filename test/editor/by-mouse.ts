import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { hasTool, pythonWithPulp } from "../support/tools";
import { driverOf } from "./driver";

/** What an extension's own test cannot reach: the lens, the panel and the status bar, as a person meets them. */
export const MODEL_JOURNEYS = {
  async "the lens gives the verdict, and goes to a problem far down"({ open, lens, status }) {
    await open("long.lp");
    await lens("Infeasible, 1 change needed").waitFor();
    await status("Ln 1, Col 1").waitFor();
    await lens("Start at line 3005").click();
    await status("Ln 3005,").waitFor();
  },

  async "the panel links to lines, works by keyboard, and makes a fix"({ open, lens, status, report }) {
    await open("plan.lp");
    await lens("Show why").click();
    await report.getByRole("link", { name: "demand (3 rows)" }).click();
    await status("Ln 11,").waitFor();
    await report.getByRole("link", { name: /Relax packing_hours/ }).press("Enter");
    await status("Ln 12,").waitFor();
    await report.getByRole("button", { name: "Relax", exact: true }).first().click();
    await report.getByText("It needs 1 change.").waitFor();
    await report.getByRole("button", { name: "Relax", exact: true }).first().press("Enter");
    await report.locator("h1", { hasText: "The model is feasible." }).waitFor();
    await lens("Infeasible").waitFor({ state: "detached" });
    const listed = (await report.locator("li").allInnerTexts()).map((text) => text.trim());
    assert.deepEqual(listed, ["Relax capacity_leeds to <= 470 (was 400)", "Relax packing_hours to >= 120 (was 150)"]);
  },

  async "a suspect is corrected from the panel"({ open, status, report }) {
    await open("warehouse.lp");
    await status("Show why").click();
    await report.getByRole("button", { name: "Make this change" }).click();
    await status("warehouse.lp: Feasible").waitFor();
  },

  async "an unbounded model gets its bound from the panel"({ open, lens, status, report }) {
    await open("trading.lp", /Unbounded$/);
    await lens("Unbounded. Start at line 4").waitFor();
    await status("Show why").click();
    await report.getByRole("button", { name: "Add it" }).click();
    await status("trading.lp: Feasible").waitFor();
    await report.getByText("The objective is bounded.").waitFor();
  },

  async "a solver that disagrees is given squiggles and a solution"({ open, lens, report, page }, workspace) {
    await open("depots.lp", /Feasible$/);
    assert.equal(await page.locator(".squiggly-warning").count(), 0);
    await lens("My solver disagrees").click();
    await page.locator(".squiggly-warning").first().waitFor();
    await report.getByRole("button", { name: "Save the solution" }).click();
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "plan.lp" }).waitFor();
    await page.locator(".quick-input-widget").getByRole("button", { name: "OK", exact: true }).click();
    await page.locator(".notification-toast", { hasText: "Saved." }).waitFor();
    assert.match(readFileSync(join(workspace, "depots.sol"), "utf8"), /^=obj= \d+\nopen_leeds [01]\n/);
  },

  async "Relax All is previewed, and made on request"({ open, pickFromMenu, status, page }) {
    await open("blend.mps");
    await page.locator(".view-line", { hasText: "0.12 BARLEY" }).waitFor();
    await pickFromMenu("Preview Relax All");
    await page.locator(".monaco-diff-editor").waitFor();
    await status("blend.mps: Infeasible").waitFor();
    await page.locator(".notification-toast").getByRole("button", { name: "Relax All" }).click();
    await status("blend.mps: Feasible").waitFor();
  },

  async "Compare With takes the version in git, in its own encoding"({ open, pick, status, report, page }) {
    await open("tracked.lp");
    await pick("IIS Cover: Compare With");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "The version in git" }).click();
    await status("Show why").click();
    await report.getByText("The right-hand side of room was 30, and is now 3.").first().waitFor();
  },

  async "a slip in a PuLP script is named, and one click lands on its line"({ status, report, page }, workspace) {
    if (!hasTool("PuLP")) return "skipped";
    const script = join(workspace, "bakery.py");
    const text = readFileSync(script, "utf8");
    await page.locator(".explorer-item", { hasText: "bakery.py" }).dblclick();
    execFileSync(pythonWithPulp(), [script]);
    await status("bakery.lp: Feasible").waitFor();
    writeFileSync(script, text.replace("130, 140", "130, 1400"));
    execFileSync(pythonWithPulp(), [script]);
    await status("bakery.lp: Infeasible").waitFor();
    await status("Show why").click();
    const line = 1 + text.split("\n").findIndex((own) => own.includes('f"demand_'));
    await report
      .getByRole("link", { name: `bakery.py:${line}` })
      .first()
      .click();
    assert.equal(
      await report.locator("h3").first().innerText(),
      "The right-hand side of demand_rye_wed was 140, and is now 1400.",
    );
    await status(`Ln ${line},`).waitFor();
    assert.equal(await page.locator(".tab", { hasText: "bakery.lp" }).filter({ hasNotText: "Report" }).count(), 0);
    return undefined;
  },

  async "the example script is saved from the extension"({ pick, page }, workspace) {
    const copy = join(workspace, "mine.py");
    await pick("Save the Example Script");
    const path = page.locator(".quick-input-box input");
    await page.locator(".quick-input-title", { hasText: "Save the Example Script" }).waitFor();
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "plan.lp" }).waitFor();
    await path.fill(copy);
    await page.locator(".quick-input-widget").getByRole("button", { name: "OK", exact: true }).click();
    await page.locator(".tab", { hasText: "mine.py" }).waitFor();
    assert.equal(readFileSync(copy, "utf8"), readFileSync("examples/bakery.py", "utf8"));
  },

  async "a gzipped model is analysed as it is written"({ status }, workspace) {
    writeFileSync(join(workspace, "zipped.mps.gz"), gzipSync(readFileSync("examples/blend.mps")));
    await status("zipped.mps.gz: Infeasible").waitFor();
  },
};

/** Returns how many failed, which serves as the exit status. */
export async function runByMouse(page, workspace, journeys) {
  const driver = { ...driverOf(page), page };
  let failures = 0;
  for (const [title, journey] of journeys) {
    try {
      const outcome = (await journey(driver, workspace)) ?? "passed";
      console.log(`[by mouse] ${outcome}: ${title}`);
    } catch (error) {
      console.log(`[by mouse] FAILED: ${title}\n${error.stack}`);
      failures++;
      await page.screenshot({ path: `.vscode-test/failed-${failures}.png` });
    }
    await driver.pick("File: Save All Files");
    // Closing an editor whose save is under way would open a dialog.
    await page.locator(".tab.dirty").first().waitFor({ state: "detached" });
    await driver.pick("View: Close All Editor Groups");
  }
  return failures;
}
