import { spawn, type ChildProcess, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

/** One run of a script under the recorder. */
export interface Run {
  /** The folder that holds the recorder's package. */
  recorderHome: string;
  /** Without one, the first that is found on the path. */
  python?: string;
  script: string;
  scriptArguments: readonly string[];
  /** Where the recorder writes. */
  folder: string;
  solve?: number;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  stdio: StdioOptions;
  /** Gives the script a process group of its own, so that its solver can be ended with it. It then has no terminal. */
  isDetached?: boolean;
}

/** Python could not be started. The message is for people, and lacks only how to choose another. */
export class NoPython extends Error {}

const IS_WINDOWS = process.platform === "win32";
/** On Windows, `python3` is mostly a stub that opens the Store. */
const USUAL_NAMES = IS_WINDOWS ? ["python", "py"] : ["python3", "python"];

/** The only place where a program of the user's is started. No shell takes part. */
export async function startRecorder(run: Run): Promise<ChildProcess> {
  const { python, script, scriptArguments, folder, solve, cwd, env, stdio } = run;
  const words = [
    join(run.recorderHome, "iis_cover_recorder", "__main__.py"),
    `--out=${folder}`,
    ...(solve === undefined ? [] : [`--solve=${solve}`]),
    "--quiet",
    "--earlier",
    ...(run.isDetached ? ["--stoppable"] : []),
    "--",
    script,
    ...scriptArguments,
  ];
  const detached = run.isDetached && !IS_WINDOWS;
  for (const program of python === undefined ? USUAL_NAMES : [python]) {
    try {
      const child = spawn(program, words, { cwd, env, stdio, detached, windowsHide: run.isDetached });
      await once(child, "spawn");
      return child;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const reason = code === "EACCES" ? "it is no program, or permission is denied" : message;
      if (code !== "ENOENT") throw new NoPython(`Python cannot be started as ${program}: ${reason}.`);
    }
  }
  throw new NoPython(
    python === undefined
      ? `No Python was found: neither ${USUAL_NAMES.join(" nor ")} is on the path.`
      : `No Python was found at ${python}.`,
  );
}

/** Ends a detached script, and any solver that it has started. */
export function endDetached(child: ChildProcess): void {
  if (child.pid === undefined) return;
  if (IS_WINDOWS) {
    spawn("taskkill", ["/pid", `${child.pid}`, "/t", "/f"]).on("error", () => child.kill());
    return;
  }
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
}
