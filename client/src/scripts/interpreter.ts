import { dirname } from "node:path";
import * as vscode from "vscode";
import { asText } from "../text";

const PYTHON_EXTENSION = "ms-python.python";

/** What we use of the Python extension's API. */
interface PythonApi {
  environments: {
    getActiveEnvironmentPath(resource: vscode.Uri): { id: string; path: string };
    resolveEnvironment(environment: {
      id: string;
      path: string;
    }): Promise<{ executable: { uri?: vscode.Uri } } | undefined>;
    getEnvironmentVariables(resource: vscode.Uri): NodeJS.ProcessEnv;
  };
}

/** How to run a script: as the Python extension's own Run Python File would. */
interface Interpreter {
  /** Without one, that of the active environment or of a `.venv`, or the first on the path. */
  python?: string;
  workspace?: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export async function interpreterFor(script: vscode.Uri): Promise<Interpreter> {
  const workspace = vscode.workspace.getWorkspaceFolder(script)?.uri.fsPath;
  const staysBeside = vscode.workspace.getConfiguration("python", script).get("terminal.executeInFileDir") === true;
  const beside = dirname(script.fsPath);
  const selected = await selectedFor(script).catch(() => undefined);
  const setting = vscode.workspace.getConfiguration("iisCover", script).get("python");
  const given = typeof setting === "string" ? setting.replaceAll("${workspaceFolder}", () => workspace ?? beside) : "";
  return {
    python: selected?.python ?? (given || undefined),
    workspace,
    cwd: staysBeside ? beside : (workspace ?? beside),
    // Into a pipe, Python would hold its output back, and write it in the system's own encoding.
    env: { PYTHONUNBUFFERED: "1", PYTHONIOENCODING: "utf-8", ...process.env, ...selected?.env },
  };
}

/** Says why the interpreter will not do, with the way to another. */
export async function offerInterpreter(reason: string): Promise<void> {
  if (!(await vscode.window.showWarningMessage(asText(reason), "Choose the Interpreter"))) return;
  // In a remote window, the user's own settings leave out those that belong to a machine.
  const settings = vscode.workspace.workspaceFolders ? "openWorkspaceSettings" : "openSettings";
  if (vscode.extensions.getExtension(PYTHON_EXTENSION)) await vscode.commands.executeCommand("python.setInterpreter");
  else await vscode.commands.executeCommand(`workbench.action.${settings}`, "iisCover.python");
}

async function selectedFor(script: vscode.Uri): Promise<Pick<Interpreter, "python" | "env"> | undefined> {
  const api = await vscode.extensions.getExtension<PythonApi>(PYTHON_EXTENSION)?.activate();
  if (!api) return undefined;
  const { environments } = api;
  // The active path may be an environment's folder.
  const environment = await environments.resolveEnvironment(environments.getActiveEnvironmentPath(script));
  const python = environment?.executable.uri?.fsPath;
  return python === undefined ? undefined : { python, env: environments.getEnvironmentVariables(script) };
}
