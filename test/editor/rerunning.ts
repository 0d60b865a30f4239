import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AFTER_RUN, buttonIn, writeFiles } from "./scripts";

/** It needs 5, and notes each of its runs. The limit is an expression, for which `imports` provide. */
const scriptWith = (imports, limit) => `import pulp
${imports}
open(__file__ + ".runs", "a").write("ran ")
plan = pulp.LpProblem()
x = pulp.LpVariable("x")
plan += x >= 5
plan += x <= ${limit}
plan.solve(pulp.COIN_CMD(msg=0))
`;

const WAITING = `import os, time, pulp
open(__file__ + ".runs", "a").write("ran ")
print("Waiting for the word")
while not os.path.exists(__file__ + ".go"):
    time.sleep(0.05)
${scriptWith("", 9).replace(/^open.*$/m, "")}`;

const runsOf = (workspace, name) => readFileSync(join(workspace, `${name}.runs`), "utf8").match(/ran/g).length;

async function typeAtEnd(page, text) {
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(text);
  await page.locator(".tab.active.dirty").waitFor();
}

/** Which code Run and Diagnose runs, and how often. */
export const RERUN_JOURNEYS = {
  async "rerun: the first run saves a module and its data, and the module repeats the run"(
    { page, openPath, status },
    workspace,
  ) {
    writeFiles(workspace, {
      "depot.py": scriptWith("from limits import ROOM", 'ROOM + int(open("extra.txt").read())'),
      "limits.py": "ROOM = 0",
      "extra.txt": "",
      "diary.md": "Monday",
    });
    for (const [name, text] of Object.entries({ "diary.md": "!", "extra.txt": "3", "limits.py": " + 3" })) {
      await openPath(join(workspace, name));
      await typeAtEnd(page, text);
    }
    assert.equal(await buttonIn(page).count(), 0);
    await openPath(join(workspace, "depot.py"));
    await buttonIn(page).click();
    await status(/depot.py: Feasible$/).waitFor(AFTER_RUN);
    assert.equal(runsOf(workspace, "depot.py"), 1);
    assert.equal(readFileSync(join(workspace, "diary.md"), "utf8"), "Monday");

    await openPath(join(workspace, "limits.py"));
    await typeAtEnd(page, " - 2");
    await status("depot.py: Out of date").waitFor();
    await buttonIn(page).click();
    await status(/depot.py: Infeasible, [^(]*$/).waitFor(AFTER_RUN);
    assert.equal(runsOf(workspace, "depot.py"), 2);
    await page.screenshot({ path: ".vscode-test/module.png" });
  },

  async "rerun: a module that broke the run is mended, and repeats it"({ page, openPath, status }, workspace) {
    writeFiles(workspace, { "yard.py": scriptWith("from sizes import ROOM", "ROOM"), "sizes.py": "ROOM = 4 +" });
    await openPath(join(workspace, "yard.py"));
    await buttonIn(page).click();
    await status("yard.py: Failed at sizes.py:1").waitFor(AFTER_RUN);
    await openPath(join(workspace, "sizes.py"));
    await typeAtEnd(page, " 4");
    await status("yard.py: Out of date").waitFor();
    await buttonIn(page).click();
    await status(/yard.py: Feasible$/).waitFor(AFTER_RUN);
  },

  async "rerun: a module that is a script too can be run itself"({ page, openPath, pick, palette, status }, workspace) {
    writeFiles(workspace, { "outer.py": scriptWith("import inner", 3), "inner.py": scriptWith("", 9) });
    await openPath(join(workspace, "outer.py"));
    await buttonIn(page).click();
    await status(/outer.py: Infeasible, [^(]*$/).waitFor(AFTER_RUN);
    await openPath(join(workspace, "inner.py"));
    await typeAtEnd(page, "# Mended");
    await status("outer.py: Out of date").waitFor();
    await buttonIn(page).click();
    await status(/outer.py: Infeasible, [^(]*$/).waitFor(AFTER_RUN);
    assert.ok((await palette()).length <= 8);
    await page.keyboard.press("Escape");

    await pick("IIS Cover: Run and Diagnose This File Itself");
    await status(/inner.py: Feasible$/).waitFor(AFTER_RUN);
    await typeAtEnd(page, " again");
    await status("inner.py: Out of date").waitFor();
    await buttonIn(page).click();
    await status(/inner.py: Feasible$/).waitFor(AFTER_RUN);
    assert.equal(runsOf(workspace, "outer.py"), 2);
  },

  async "rerun: a double click runs the script once, however slow it is"({ page, openPath, status }, workspace) {
    writeFiles(workspace, { "waiting.py": WAITING });
    await openPath(join(workspace, "waiting.py"));
    await buttonIn(page).hover();
    const { x, y, width, height } = await buttonIn(page).boundingBox();
    await page.mouse.dblclick(x + width / 2, y + height / 2);
    await page.locator(".output-view .view-line", { hasText: /Waiting.for.the.word/ }).waitFor(AFTER_RUN);
    await buttonIn(page, "Stop the Script").waitFor();
    await page.mouse.click(x + width / 2, y + height / 2);
    await page.screenshot({ path: ".vscode-test/running.png" });
    writeFileSync(join(workspace, "waiting.py.go"), "");
    await status(/waiting.py: Feasible$/).waitFor(AFTER_RUN);
    assert.equal(runsOf(workspace, "waiting.py"), 1);
  },
};
