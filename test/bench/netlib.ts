import { modelText, table5 } from "../support/shared-models";
import { figure, rangeOf, smallestRows, sum, table, untilCover, verdict } from "./measure";
import { TABLES_2_TO_4 } from "./paper";
import { secondsForIis } from "./references";

const isRight = ({ cover }, size) => cover?.optimal && cover.weight === size;

/** In a warm process, from the model in memory to the proven cover. */
export async function covers() {
  // A first pass lets both sides' code be compiled.
  for (const { file } of table5()) {
    await untilCover(modelText(file));
    secondsForIis(modelText(file));
  }
  const row = table("Model", "Cover", "Conflicts", "Pivots", "Ours, s", "getIis, s");
  const results = [];
  for (const { file, name } of table5()) {
    const report = await untilCover(modelText(file));
    const times = [report.seconds.cover, secondsForIis(modelText(file))];
    row(name, rangeOf(report), String(report.statistics.conflicts), String(report.statistics.pivots), ...times);
    results.push(times);
  }
  const [ours, theirs] = [0, 1].map((k) => sum(results.map((times) => times[k])));
  verdict(
    `at most half of getIis's time: ${figure(ours)} s against ${figure(theirs)} s, a ratio of ${figure(ours / theirs)}`,
    ours <= theirs / 2,
  );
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
