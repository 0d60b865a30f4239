import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { reasonFor } from "../analysis/files";
import { ScriptRun } from "../analysis/script-run";
import { message } from "../presentation/messages";
import { NoPython, startRecorder } from "../recording/recorder";
import { isRecordersResult, RESULT_FILE } from "../recording/result";
import type { Message } from "../report";
import type { Running } from "./arguments";
import { OutputError } from "./outputs";

/** A Ctrl-C at a terminal reaches the script by itself. One that was sent to us alone is passed on after this long. */
const INTERRUPT_GRACE_MS = 1500;

/** Runs a script under the recorder. With `isOutputTaken`, what it prints goes to standard error. */
export async function runScript(
  script: string,
  running: Running,
  isOutputTaken: boolean,
): Promise<ScriptRun | Message> {
  const { python, solve, keep, scriptArguments, remembers } = running;
  const folder = keep === undefined ? await mkdtemp(join(tmpdir(), "iis-cover-")) : await prepared(keep);
  try {
    const child = await startRecorder({
      recorderHome: join(__dirname, "..", "python"),
      python,
      script,
      scriptArguments,
      folder,
      solve,
      stdio: ["inherit", isOutputTaken ? process.stderr.fd : "inherit", "inherit"],
    });
    if ((await endOf(child)) === "terminated") return message("not-recorded", "The run was ended by a signal.");
    const run = await ScriptRun.read(script, folder, remembers);
    return run instanceof ScriptRun ? run : message(run.code ?? "not-recorded", run.reason);
  } catch (error) {
    if (error instanceof NoPython) return message("no-python", `${error.message} Name one with --python.`);
    throw error;
  } finally {
    if (keep === undefined) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** An earlier run's result must not pass for this one's, should Python fail before the recorder starts. */
async function prepared(folder: string): Promise<string> {
  const path = join(folder, RESULT_FILE);
  const earlier = await readFile(path, "utf8").catch(() => undefined);
  if (earlier !== undefined && !isRecordersResult(earlier))
    throw new OutputError(`--keep would replace ${path}, which is not ours.`);
  try {
    await mkdir(folder, { recursive: true });
    await rm(path, { force: true });
  } catch (error) {
    throw new OutputError(`${folder} cannot be written: ${reasonFor(error)}.`);
  }
  return folder;
}

/** An interrupt ends only the script, whose model may be known by then. A second one ends it at once. */
async function endOf(child: ChildProcess): Promise<"ended" | "terminated"> {
  let ending: "ended" | "terminated" = "ended";
  let timer: NodeJS.Timeout | undefined;
  const interrupt = () => {
    if (timer) child.kill("SIGKILL");
    timer ??= setTimeout(() => child.kill("SIGINT"), INTERRUPT_GRACE_MS);
  };
  const terminate = () => {
    ending = "terminated";
    child.kill("SIGTERM");
  };
  process.on("SIGINT", interrupt).on("SIGTERM", terminate);
  await once(child, "exit");
  clearTimeout(timer);
  process.off("SIGINT", interrupt).off("SIGTERM", terminate);
  return ending;
}
