import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MOST_IN_PALETTE = 8;

/** The words of the report that are drawn on two lines, and whether it runs over the panel's edge. */
function layoutFaults(main) {
  const faults = main.scrollWidth > main.clientWidth ? ["too wide"] : [];
  const texts = main.ownerDocument.createTreeWalker(main, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/\w+/g)) {
      const range = new Range();
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      if (range.getClientRects().length > 1) faults.push(word);
    }
  }
  return faults;
}

/** What a newcomer meets first. They need a window of their own, which has seen no model. */
export const FRONT_DOOR_JOURNEYS = {
  async "front door: there are four commands, and no Conflicts tab until there is a model"(
    { page, pick, palette },
    workspace,
  ) {
    const tab = (name) => page.locator(".panel").getByRole("tab", { name });
    assert.deepEqual(await palette(), [
      "Analyse File",
      "Open an Infeasible Example",
      "Open the Manual",
      "Save the Example Script...",
    ]);
    await page.keyboard.press("Escape");
    await pick("View: Focus Problems");
    await tab("Problems").waitFor();
    assert.equal(await tab("Conflicts").count(), 0);
    await pick("IIS Cover: Analyse File");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "plan.lp" }).waitFor();
    await page.locator(".quick-input-box input").fill(join(workspace, "split.lp"));
    await page.keyboard.press("Enter");
    await tab("Conflicts").waitFor();
    await page.locator(".panel").getByText("split.lp: The model is infeasible").waitFor();
    await pick("View: Toggle Panel Visibility");
  },

  async "front door: the palette has only what applies"({ page, open, palette }) {
    async function expectFew(wanted, unwanted) {
      const titles = await palette();
      await page.keyboard.press("Escape");
      assert.ok(titles.length <= MOST_IN_PALETTE, titles.join());
      assert.ok(titles.includes(wanted) && !titles.includes(unwanted), titles.join());
    }
    await open("trading.lp", /Unbounded$/);
    await expectFew("Add the Missing Bounds", "Relax All (the Smallest Repair)");
    await open("depots.lp", /Feasible$/);
    await expectFew("But My Solver Says Infeasible", "Add the Missing Bounds");
    await open("warehouse.lp");
    await expectFew("Correct the Suspected Mistake", "Save the Solution...");
    await page.locator(".explorer-item", { hasText: "bakery.py" }).dblclick();
    await page.locator(".editor-actions").getByRole("button", { name: "Run and Diagnose" }).waitFor();
    await expectFew("Run and Diagnose", "Correct the Suspected Mistake");
  },

  async "front door: the report fixes an unopened file, undoes it, and saves it"({ page, status, report }, workspace) {
    const [path, text] = [join(workspace, "unopened.lp"), readFileSync("examples/plan.lp", "utf8")];
    writeFileSync(path, text);
    await status(/unopened.lp: Infeasible, 2 changes needed$/).waitFor();
    await status("Show why").click();
    await report.getByRole("button", { name: "Relax", exact: true }).first().click();
    await report.getByText("It needs 1 change.").waitFor();
    await report.getByRole("button", { name: "Drop", exact: true }).click();
    await status("unopened.lp: Feasible (unsaved)").waitFor();
    await report.getByRole("button", { name: "Undo" }).dblclick();
    await report.getByText("It needs 1 change.").waitFor();
    await report.getByRole("button", { name: "Undo" }).click();
    await report.getByText("It needs 2 changes").waitFor();
    await page.locator(".tab.dirty").waitFor({ state: "detached" });
    assert.equal(await report.getByRole("button", { name: "Undo" }).count(), 0);
    assert.equal(readFileSync(path, "utf8"), text);

    await report.getByRole("button", { name: "Preview" }).click();
    await page.locator(".tab", { hasText: "(preview)" }).waitFor();
    await report.getByRole("button", { name: "Relax all 2" }).click();
    await page.locator(".tab", { hasText: "(preview)" }).waitFor({ state: "detached" });
    await report.getByRole("button", { name: "Save the file" }).click();
    await status(/unopened.lp: Feasible$/).waitFor();
    assert.notEqual(readFileSync(path, "utf8"), text);
    await report.getByRole("button", { name: "Save the file" }).waitFor({ state: "detached" });
    await report.getByRole("button", { name: "Undo" }).waitFor();
    await page.screenshot({ path: ".vscode-test/saved.png" });
    await report.getByRole("button", { name: "Undo" }).click();
    await status("unopened.lp: Infeasible").waitFor();
  },

  async "front door: no name breaks in a narrow report"({ page, open, status, report }) {
    const wide = page.viewportSize();
    await open("plan.lp");
    await status("Show why").click();
    await report.locator(".legend").first().waitFor();
    await page.setViewportSize({ ...wide, width: 820 });
    try {
      await page.waitForFunction(() => document.querySelector("iframe.webview").clientWidth < 300);
      assert.deepEqual(await report.locator("main").evaluate(layoutFaults), []);
    } finally {
      await page.setViewportSize(wide);
    }
  },
};
