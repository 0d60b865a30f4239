import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import Mocha from "mocha";
import * as vscode from "vscode";

const { executeCommand } = vscode.commands;
const fileNamed = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const overviews = () => vscode.extensions.getExtension("iis-cover.iis-cover").exports?.overviews;

async function until(what, probe) {
  for (const end = Date.now() + 30_000; Date.now() < end; await new Promise((resume) => setTimeout(resume, 25))) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${what}.`);
}

const inState = (uri, state) => until(state, () => overviews()?.get(uri)?.state === state && overviews().get(uri));
const squiggles = (uri, code) =>
  vscode.languages.getDiagnostics(uri).filter((found) => (found.code.value ?? found.code) === code);
const coverLines = (document) =>
  squiggles(document.uri, "cover")
    .map(({ range }) => document.getText(range).split(":")[0])
    .sort();

let copies = 0;
/** Opens a copy, so that each journey starts from the example as it ships. */
async function open(name) {
  const uri = fileNamed(`${++copies}-${name}`);
  await vscode.workspace.fs.copy(fileNamed(name), uri);
  return (await vscode.window.showTextDocument(uri)).document;
}

async function openInfeasible(name) {
  const document = await open(name);
  await inState(document.uri, "infeasible");
  await until("squiggles", () => coverLines(document).length > 0);
  return document;
}

async function applyFix(document, title) {
  const [{ range }] = squiggles(document.uri, "cover");
  const actions = await executeCommand("vscode.executeCodeActionProvider", document.uri, range);
  const action = actions.find((candidate) => candidate.title.startsWith(title));
  assert.ok(action, `${title} is not among ${actions.map((candidate) => candidate.title)}`);
  assert.ok(await vscode.workspace.applyEdit(action.edit));
}

async function expectCured(document) {
  await inState(document.uri, "feasible");
  await document.save();
  await inState(document.uri, "feasible");
  await until("no squiggles", () => vscode.languages.getDiagnostics(document.uri).length === 0);
}

const JOURNEYS = {
  async "an LP file is squiggled, and Drop all cures it in one undo step"() {
    const document = await openInfeasible("plan.lp");
    const original = document.getText();
    assert.deepEqual(coverLines(document), ["capacity_leeds", "packing_hours"]);
    assert.equal(squiggles(document.uri, "conflict").length, 6);
    await applyFix(document, "Drop all 2");
    await expectCured(document);
    await executeCommand("undo");
    await until("the undo", () => document.getText() === original);
    await document.save();
  },

  async "an MPS file is squiggled, and Drop cures it"() {
    const document = await openInfeasible("blend.mps");
    assert.equal(document.languageId, "mps");
    await applyFix(document, "Drop PROTEIN");
    await expectCured(document);
    assert.ok(!document.getText().includes("PROTEIN"));
  },

  async "an lp_solve file gets its own language, and Relax cures it"() {
    const { uri } = await open("workshop.lp");
    const document = await until("the dialect", () =>
      vscode.workspace.textDocuments.find((open) => open.uri.path === uri.path && open.languageId === "lpsolve"),
    );
    await until("the fix", async () => overviews().get(uri)?.state === "infeasible" && coverLines(document).length > 0);
    await applyFix(document, "Relax table_orders to >= 10 (was 14)");
    await expectCured(document);
  },

  async "the hover shows the proof"() {
    const document = await openInfeasible("plan.lp");
    const [hover] = await executeCommand("vscode.executeHoverProvider", document.uri, new vscode.Position(11, 3));
    assert.match(hover.contents[0].value, /-8 × \(day_shift <= 12\)[^]*0 >= 30, which is impossible/);
  },

  async "protecting a row finds another fix"() {
    const document = await openInfeasible("plan.lp");
    await applyFix(document, "Protect this row and find another fix");
    await until("another cover", () => coverLines(document).join() === "demand_bath,packing_hours");
    await document.save();
  },

  async "the view's buttons and commands work"() {
    const document = await openInfeasible("plan.lp");
    const { uri } = document;
    await executeCommand("iisCover.conflicts.focus");
    await executeCommand("iisCover.nextCover");
    await until(
      "the next cover",
      () => overviews().get(uri).state === "infeasible" && overviews().get(uri).message.includes("number 2"),
    );
    await executeCommand("iisCover.relax", { uri, member: overviews().get(uri).nodes[0].member });
    await until("one change left", () => overviews().get(uri).label === "1 change needed");
    await document.save();
    await inState(uri, "infeasible");
    await executeCommand("iisCover.openConflict", { uri });
    const conflict = vscode.window.activeTextEditor.document;
    assert.match(conflict.getText(), /cannot all hold/);
    await inState(conflict.uri, "infeasible");
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
  },

  async "an integer model shows the relaxation's result, and then the final one"() {
    const seen = [];
    const listener = overviews().onDidChange(() =>
      seen.push(overviews().get(vscode.window.activeTextEditor?.document.uri ?? fileNamed(""))?.message),
    );
    const document = await openInfeasible("split.lp");
    listener.dispose();
    assert.ok(
      seen.some((message) => /not yet verified[^]*Whole numbers/.test(message)),
      seen.join("\n"),
    );
    assert.deepEqual([overviews().get(document.uri).label, coverLines(document).length], ["2 changes needed", 2]);
  },

  async "cancelling keeps the best so far"() {
    const document = await open("hard.lp");
    await until("a first cover", () => overviews().get(document.uri)?.message.includes("are enough"));
    await executeCommand("iisCover.cancel");
    assert.match((await inState(document.uri, "infeasible")).message, /are enough, and at least \d+[^]*cancelled/);
  },

  async "a file that a program writes anew is analysed again"() {
    const document = await openInfeasible("blend.mps");
    await vscode.workspace.fs.writeFile(document.uri, Buffer.from(document.getText().replace("240", " 90")));
    await executeCommand("workbench.action.files.revert");
    await inState(document.uri, "feasible");
  },

  async "the walkthrough's example opens, and a hover's link shows a whole proof"() {
    await executeCommand("iisCover.openExample");
    const { uri } = vscode.window.activeTextEditor.document;
    const { nodes } = await inState(uri, "infeasible");
    await executeCommand("iisCover.showProof", { uri: uri.toString(), member: nodes[1].member });
    assert.match(vscode.window.activeTextEditor.document.getText(), /packing_hours[^]*0 >= 30/);
  },

  async "a gzipped file is analysed from disk"() {
    const uri = fileNamed("big.MPS.gz");
    await vscode.workspace.fs.writeFile(uri, gzipSync(await vscode.workspace.fs.readFile(fileNamed("blend.mps"))));
    await executeCommand("iisCover.analyseFile", uri);
    assert.equal((await inState(uri, "infeasible")).nodes[0].label, "PROTEIN");
  },
};

export function run() {
  const mocha = new Mocha({ timeout: 90_000, reporter: class {} });
  for (const [title, journey] of Object.entries(JOURNEYS)) mocha.suite.addTest(new Mocha.Test(title, journey));
  return new Promise((pass, fail) => {
    mocha
      .run((failures) => (failures > 0 ? fail(new Error(`${failures} journeys failed.`)) : pass()))
      .on("pass", ({ title }) => console.log(`[suite] passed: ${title}`))
      .on("fail", ({ title }, error) => console.log(`[suite] FAILED: ${title}\n${error.stack}`));
  });
}
