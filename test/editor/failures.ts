import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROSTER } from "../support/roster-script";
import { AFTER_RUN, buttonIn, toast, writeFiles } from "./scripts";

const SETTINGS = ".vscode/settings.json";

/** Runs that give no model, or that fail after it. */
export const FAILURE_JOURNEYS = {
  async "failure: the cause leads everywhere, as text, and links to its line"(
    { page, openPath, pick, status, report },
    workspace,
  ) {
    const key = "<b>[ann](command:x)</b>";
    writeFiles(workspace, { "crew.py": `import pulp\n\nshifts = {}\nprint(shifts["${key}"])\n` });
    await openPath(join(workspace, "crew.py"));
    await buttonIn(page).click();
    await status("crew.py: Failed at line 4").waitFor(AFTER_RUN);
    const notice = toast(page, "KeyError");
    assert.match(await notice.locator(".notification-list-item-message").innerText(), /^KeyError: '<b>\[ann\]/);
    await page.screenshot({ path: ".vscode-test/failure-notice.png" });
    await notice.getByRole("button", { name: "Show Why" }).click();
    await report.locator("h1", { hasText: `KeyError: '${key}'` }).waitFor();
    await report.getByRole("link", { name: "crew.py:4" }).click();
    await status("Ln 4,").waitFor();

    await status("crew.py: Failed").click();
    await page.locator(".panel").getByText("crew.py: KeyError").waitFor();
    await page.screenshot({ path: ".vscode-test/failure.png" });
    await pick("View: Focus First Editor Group");
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("Enter");
    await report.getByText("Out of date:").waitFor();
    await page.getByRole("treeitem", { name: "The script failed at crew.py:4" }).click();
    await status("Ln 5,").waitFor();
    await report.getByRole("button", { name: "Run again" }).click();
    await status("crew.py: Failed at line 5").waitFor(AFTER_RUN);
  },

  async "failure: a missing file leads to the working folder"({ page, openPath, pick, status, report }, workspace) {
    writeFiles(workspace, { "week/rota.py": `open("crew.csv")\n${ROSTER.sound}`, "week/crew.csv": "ada" });
    await openPath(join(workspace, "week/rota.py"));
    await buttonIn(page).click();
    await toast(page, "FileNotFoundError").getByRole("button", { name: "Show What to Do" }).click(AFTER_RUN);
    await report.getByText(`the working folder, which was ${workspace}.`).waitFor();
    await report.getByText("${fileDirname}").waitFor();
    await status("rota.py: Failed at line 1").click();
    await page.getByRole("treeitem", { name: "Choose the Working Folder" }).waitFor();
    await page.screenshot({ path: ".vscode-test/missing-file.png" });

    const settings = readFileSync(join(workspace, SETTINGS), "utf8");
    await report.getByRole("button", { name: "Choose the working folder" }).click();
    const setting = page.locator(".settings-editor .setting-item", { hasText: "Working Folder" });
    await setting.locator("input").fill("${fileDirname}");
    await setting.locator(".setting-item-contents.is-configured").waitFor();
    await pick("View: Close Editor");
    await page.getByRole("treeitem", { name: "Run Again" }).click();
    await status(/rota.py: Feasible$/).waitFor(AFTER_RUN);
    writeFiles(workspace, { [SETTINGS]: settings });
  },

  async "failure: a script that asks for input is sent to the terminal"({ page, openPath, status, report }, workspace) {
    writeFiles(workspace, { "asking.py": 'import pulp\nweeks = input("How many weeks? ")\n' });
    await openPath(join(workspace, "asking.py"));
    await buttonIn(page).click();
    await status("asking.py: Failed at line 2").waitFor(AFTER_RUN);
    await status("Show why").click();
    await report.getByText(`iis-cover run ${join(workspace, "asking.py")}`).waitFor();
    await page.screenshot({ path: ".vscode-test/input.png" });
  },

  async "failure: one that follows the solve is shown above the answer"({ page, openPath, status, report }, workspace) {
    writeFiles(workspace, { "late.py": `${ROSTER.slipped}open("results/roster.csv", "w")\n` });
    await openPath(join(workspace, "late.py"));
    await buttonIn(page).click();
    await status(/late.py: Infeasible, [^(]*$/).waitFor(AFTER_RUN);
    await status("Show why").click();
    await report.locator("header").getByRole("link", { name: "late.py:18" }).click();
    await status("Ln 18,").waitFor();
    await page.screenshot({ path: ".vscode-test/late-failure.png" });
  },
};
