import { join } from "node:path";
import { reportOn } from "../support/analysis";
import { MODELS, modelText, table5 } from "../support/shared-models";
import { figure, inFreshProcess, rangeOf, sum, table, untilCover, verdict } from "./measure";
import { TABLE_5, TABLES_2_TO_4 } from "./paper";
import { secondsForIis } from "./references";

const smallestRows = ({ conflicts }) => conflicts[0]?.members.filter(({ kind }) => kind === "row").length;
const isRight = ({ cover }, size) => cover?.optimal && cover.weight === size;

export async function netlib() {
  // A first pass lets both sides' code be compiled.
  for (const { file } of table5()) {
    await untilCover(modelText(file));
    secondsForIis(modelText(file));
  }
  const row = table(
    "Model",
    "Cover",
    "Conflicts",
    "Pivots",
    "Smallest, rows",
    "Table 5, rows",
    "Ours, s",
    "getIis, s",
    "Ours fresh, s",
    "getIis fresh, s",
  );
  const results = [];
  for (const { file, name, least } of table5()) {
    const text = modelText(file);
    const report = await untilCover(text);
    const [fresh, freshIis] = ["cover", "getIis"].map((job) => inFreshProcess(job, join(MODELS, file)));
    const times = [report.seconds.cover, secondsForIis(text), fresh.seconds, freshIis.seconds];
    const [rows, target] = [
      smallestRows(await reportOn(text)),
      Math.min(TABLE_5[name].rows, TABLE_5[name].minosRows ?? Infinity),
    ];
    row(
      name,
      rangeOf(report),
      String(report.statistics.conflicts),
      String(report.statistics.pivots),
      rows,
      target,
      ...times,
    );
    results.push({
      times: [...times, fresh.sinceStart, freshIis.sinceStart],
      isSmall: rows <= target,
      isRight: isRight(report, least),
    });
  }
  const totals = results[0].times.map((_, k) => sum(results.map(({ times }) => times[k])));
  const ratio = (k) =>
    `${figure(totals[k])} s against ${figure(totals[k + 1])} s, a ratio of ${figure(totals[k] / totals[k + 1])}`;
  verdict(
    "every cover is the paper's, and proven",
    results.every((result) => result.isRight),
  );
  verdict(`at most half of getIis's time: ${ratio(0)}`, totals[0] <= totals[1] / 2);
  verdict(`the same in fresh processes: ${ratio(2)}`, totals[2] <= totals[3] / 2);
  console.log(`With Node's start, loading the solver and reading the file: ${ratio(4)}`);
  const small = results.filter(({ isSmall }) => isSmall).length;
  verdict(`a conflict as small as Table 5's on at least 22: ${small}`, small >= 22);
}

export async function methods() {
  console.log(
    "Each cell: cover; conflicts generated / pivots / rows of the smallest conflict met. The paper's are in brackets,\nwhere its pivots are those to the first conflict.\n",
  );
  const names = ["small", "spread", "first"];
  const row = table("Model", ...names);
  for (const { file, name } of table5()) {
    const cells = [];
    for (const method of names) {
      const report = await untilCover(modelText(file), { method });
      const paper = TABLES_2_TO_4[name][method];
      cells.push(
        `${rangeOf(report)}; ${report.statistics.conflicts} / ${report.statistics.pivots} / ${smallestRows(report)}${paper ? ` (${paper.join(" / ")})` : ""}`,
      );
    }
    row(name, ...cells);
  }
}

export async function glpk() {
  const row = table("Model", "Cover", "Seconds");
  const outcomes = [];
  for (const { file, name, least } of table5()) {
    const report = await untilCover(modelText(file), { solver: "glpk" });
    row(name, rangeOf(report), report.seconds.cover);
    const { status, cover } = report;
    const isWrong = status === "feasible" || cover?.lowerBound > least || (cover?.verified && cover.weight < least);
    outcomes.push(isRight(report, least) ? "right" : isWrong ? "wrong" : "open");
  }
  const right = outcomes.filter((outcome) => outcome === "right").length;
  verdict(`GLPK alone is right on at least 23, and never wrong: ${right}`, right >= 23 && !outcomes.includes("wrong"));
}
