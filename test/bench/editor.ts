import { readFileSync } from "node:fs";
import { LanguageClient } from "../support/language-client";
import { modelText } from "../support/shared-models";
import { figure, median, table, verdict } from "./measure";
import { multiPeriodModel } from "./multi-period";
import { FIVE_MEGABYTE_ROWS } from "./reading";

async function millisecondsFor(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function saves(client) {
  const uri = "file:///plan.lp";
  const megabytes = () =>
    Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${client.process.pid}/status`, "utf8"))[1]) / 1024;
  client.open(uri, readFileSync("examples/plan.lp", "utf8"));
  const [times, memory] = [[], []];
  for (let save = 0; save <= 1000; save++) {
    await client.inState(uri, "infeasible");
    if (save % 500 === 0 && process.platform === "linux") memory.push(megabytes());
    times.push(await millisecondsFor(() => (client.save(uri), client.inState(uri, "infeasible"))));
  }
  const warm = times.slice(5);
  verdict(
    `from save to squiggles under 100 ms: median ${figure(median(warm))}, slowest ${figure(Math.max(...warm))}`,
    median(warm) < 100,
  );
  // Over the first few hundred saves V8 is still compiling the solver, and growing its heaps to their working size.
  const after = `${memory.map(figure).join(", ")} MB after 1, 500 and 1,000 saves`;
  if (memory.length > 0) verdict(`once warm, memory is flat over 500 saves: ${after}`, memory[2] < 1.1 * memory[1]);
}

export async function editor() {
  const client = await new LanguageClient().start();
  await saves(client);

  client.configure({ run: "manual" });
  const requests = {
    hover: {},
    definition: {},
    references: {},
    documentHighlight: {},
    completion: {},
    rename: { newName: "renamed" },
    documentSymbol: {},
    foldingRange: {},
  };
  const row = table("Milliseconds", "MB", ...Object.keys(requests), "a keystroke", "reading anew after it");
  const slowest = [];
  for (const [name, text, piece] of [
    ["large.lp", multiPeriodModel(FIVE_MEGABYTE_ROWS, 0), "stock_3_900 ="],
    ["bgindy.mps", modelText("netlib/bgindy.mps"), undefined],
  ]) {
    const uri = `file:///${name}`;
    client.open(uri, text);
    await client.inState(uri, "outOfDate");
    const position = client.rangeOf(uri, piece ?? /^ {4}(\S.*)/m.exec(text.slice(text.length / 2))[1]).start;
    const times = [];
    for (const [method, more] of Object.entries(requests))
      times.push(await millisecondsFor(() => client.ask(method, uri, undefined, { position, ...more })));
    client.replace(uri, "\n", " \n");
    times.push(await millisecondsFor(() => client.ask("completion", uri, undefined, { position })));
    const reread = await millisecondsFor(() => client.ask("hover", uri, undefined, { position }));
    row(name, text.length / 1e6, ...times, reread);
    slowest.push(Math.max(...times));
  }
  verdict("each first request answers in under 100 ms", Math.max(...slowest) < 100);
  await client.stop();
}
