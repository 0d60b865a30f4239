import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { CommanderError } from "commander";
import { isColorSupported } from "picocolors";
import { Analyser } from "../analysis/analyser";
import { emptyReport } from "../presentation/messages";
import { toJson, type Report } from "../report";
import { plain } from "../presentation/wording";
import { parseArguments, writesFileToOutput, type Invocation } from "./arguments";
import { checkOutputs, OutputError, writeOutputs } from "./outputs";
import { briefReport } from "./brief";
import { readInputs, type Inputs } from "./inputs";
import { LiveProgress } from "./progress";
import { restartIfConfined } from "./restart";
import { Terminal } from "./terminal";
import { verboseReport } from "./verbose";

const EXIT_STATUS: Record<Report["status"], number> = { feasible: 0, infeasible: 1, invalid: 2, undecided: 3 };
const UNBOUNDED_STATUS = 4;

function terminalFor(stream: NodeJS.WriteStream, model: string): Terminal {
  const hasColour = isColorSupported && (stream.isTTY || "FORCE_COLOR" in process.env);
  return new Terminal(model === "-" ? "stdin" : model, hasColour, stream.columns || undefined);
}

async function analyseWithProgress(
  analyser: Analyser,
  { options, model }: Invocation,
  { source, surroundings, run }: Inputs,
): Promise<Report> {
  const interrupt = new AbortController();
  const cancel = () => interrupt.abort();
  process.once("SIGINT", cancel);
  using progress = process.stderr.isTTY
    ? new LiveProgress(process.stderr, terminalFor(process.stderr, model))
    : undefined;
  const report = await analyser.analyse({
    source,
    surroundings,
    options,
    // Waiting for a pipe or a script is not our time.
    spent: model === "-" || run ? 0 : process.uptime(),
    signal: interrupt.signal,
    onProgress: (known) => progress?.show(known),
  });
  process.off("SIGINT", cancel);
  await run?.rememberIfItWorked(report);
  return run?.amend(report) ?? report;
}

async function answer(invocation: Invocation, analyser: Analyser): Promise<number> {
  const { model, json, verbose, failsUnbounded } = invocation;
  analyser.warmUp();
  await checkOutputs(invocation);
  const inputs = await readInputs(invocation);
  const isRead = "surroundings" in inputs;
  const report = isRead ? await analyseWithProgress(analyser, invocation, inputs) : emptyReport("invalid", inputs);
  analyser.dispose();

  const out = writesFileToOutput(invocation) ? process.stderr : process.stdout;
  // The answer stands apart from what the script has printed.
  if (invocation.running && !json && out.isTTY) out.write("\n");
  const forPeople = verbose ? verboseReport : briefReport;
  out.write(json ? `${toJson(report)}\n` : forPeople(terminalFor(out, model), report));
  if (isRead) await writeOutputs(invocation, inputs.source, report, (note) => process.stderr.write(`${plain(note)}\n`));
  return failsUnbounded && report.unbounded ? UNBOUNDED_STATUS : EXIT_STATUS[report.status];
}

/** A server is a bundle of its own, which the ordinary command never loads. */
async function startServer(bundle: string): Promise<void> {
  await import(pathToFileURL(join(__dirname, bundle)).href);
}

async function main(): Promise<void> {
  process.exitCode = await restartIfConfined(EXIT_STATUS.undecided);
  if (process.exitCode !== undefined) return;
  const analyser = new Analyser({ workerPath: join(__dirname, "worker.js"), isShortLived: true });
  try {
    const invocation = parseArguments(process.argv.slice(2));
    if (invocation === "language-server") return await startServer("server.js");
    if (invocation === "mcp-server") return await startServer("mcp.js");
    // A reader that has gone, such as `head`, is no reason to fail.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
    process.exitCode = await answer(invocation, analyser);
  } catch (error) {
    const isHelp = error instanceof CommanderError && error.exitCode === 0;
    const reason = error instanceof OutputError ? error.message : `unexpected failure: ${String(error)}`;
    if (!(error instanceof CommanderError)) process.stderr.write(`error: ${plain(reason)}\n`);
    process.exitCode = isHelp ? 0 : EXIT_STATUS.invalid;
  } finally {
    analyser.dispose();
  }
}

void main();
