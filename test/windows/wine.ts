import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, win32 } from "node:path";
import { WINDOWS_CONDA } from "../support/tools";

export const CONDA = String.raw`C:\conda`;
export const PYTHON = win32.join(CONDA, "python.exe");
export const NODE = win32.join(CONDA, "node.exe");
export const PRODUCT = String.raw`C:\Program Files\IIS Cover`;
export const COMMAND = win32.join(PRODUCT, "dist", "cli.js");
export const HELPERS = String.raw`C:\helpers`;
export const SYSTEM_PATH = String.raw`C:\windows\system32`;
/** Without a space, since PuLP cannot call CBC if the temporary folder has one. */
const HOME = String.raw`C:\Home\Zoë`;
export const LOCAL_APP_DATA = win32.join(HOME, "AppData", "Local");
export const TEMP = win32.join(LOCAL_APP_DATA, "Temp");
/** Wine serves it from a folder of the prefix, without a network. */
export const SHARE = String.raw`\\files\team`;

/** Wine's server outlasts the pauses between tests, and still goes by itself if the tests are killed. */
const SERVER_IDLE_SECONDS = 60;
/** Vitest cannot time out a test that waits synchronously. */
const HUNG_MS = 100_000;

/** The relay closes standard error with the program's exit status, unless the program did not start. */
export function endingIn(relayed) {
  const [stderr, status] = relayed.split(/\[status (\d+)\]$/);
  return { stderr, status: status && Number(status) };
}

/** A new Windows 10 in a temporary Wine prefix, with conda's environment, our build, and the drives C: and M:. */
export class Wine {
  private readonly prefix = mkdtempSync(join(tmpdir(), "iis-cover-wine-"));
  /** Wine hands its variables on to Windows, so it gets few. Without Mono and Gecko it offers no download. */
  private readonly env = {
    PATH: process.env.PATH,
    HOME: this.prefix,
    LC_ALL: "C.UTF-8",
    WINEPREFIX: this.prefix,
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  };
  private projects = 0;

  boot() {
    this.control("wineserver", `-p${SERVER_IDLE_SECONDS}`);
    this.control("wine", "wineboot", "--init");
    this.control("wine", "winecfg", "-v", "win10");
    mkdirSync(join(this.prefix, "drive_m"));
    symlinkSync("../drive_m", join(this.prefix, "dosdevices", "m:"));
    // Z: is all of Linux, and would give every file a second name.
    rmSync(join(this.prefix, "dosdevices", "z:"));
    for (const folder of [TEMP, SHARE]) mkdirSync(this.onLinux(folder), { recursive: true });
    // A copy, since Python and the tests write into it.
    cpSync(WINDOWS_CONDA, this.onLinux(CONDA), { recursive: true, dereference: true });
    for (const part of ["dist", "python"]) cpSync(part, join(this.onLinux(PRODUCT), part), { recursive: true });
    cpSync("test/windows", this.onLinux(HELPERS), { recursive: true });
  }

  /** Ends the processes of this prefix alone. */
  shutDown() {
    for (const flag of ["--kill", "--wait"]) spawnSync("wineserver", [flag], { env: this.env });
    rmSync(this.prefix, { recursive: true, force: true });
  }

  onLinux(path) {
    const place = path.replace(/^\\\\/, "unc\\").replace(/^\w:/, (drive) => drive.toLowerCase());
    return join(this.prefix, "dosdevices", ...place.split("\\"));
  }

  /** How Linux starts a Windows program. */
  launch(words, { cwd = "C:\\", env = {}, hasInput = true } = {}) {
    const variables = { PATH: SYSTEM_PATH, TEMP, TMP: TEMP, LOCALAPPDATA: LOCAL_APP_DATA, ...env };
    const launch = JSON.stringify({ words, cwd, env: variables, hasInput });
    return { command: "wine", args: [PYTHON, win32.join(HELPERS, "relay.py"), launch], env: this.env };
  }

  run(words, { input = undefined, ...where } = {}) {
    const { command, args, env } = this.launch(words, { ...where, hasInput: input !== undefined });
    const ran = spawnSync(command, args, { env, input, timeout: HUNG_MS, encoding: "utf8" });
    if (ran.error) throw ran.error;
    return { stdout: ran.stdout, ...endingIn(ran.stderr) };
  }

  /** Runs Python to prepare a test. */
  python(...words) {
    const { status, stderr } = this.run([PYTHON, ...words]);
    if (status !== 0) throw new Error(stderr);
  }

  makeProgram(path, code) {
    this.python(win32.join(HELPERS, "make_program.py"), path, code);
  }

  /** A new folder with these files. Its path has spaces, accents, and letters that cp1252 lacks. */
  projectWith(files, parent = HOME) {
    const cwd = win32.join(parent, `Plän für Łódź ${++this.projects}`);
    const pathOf = (name) => win32.join(cwd, name);
    const onLinux = (name = ".") => this.onLinux(pathOf(name));
    function write(name, content) {
      mkdirSync(dirname(onLinux(name)), { recursive: true });
      writeFileSync(onLinux(name), content);
    }
    for (const [name, content] of Object.entries(files)) write(name, content);
    const command = (words, more = {}) => this.run([NODE, COMMAND, ...words], { cwd, ...more });
    return {
      cwd,
      pathOf,
      onLinux,
      write,
      read: (name) => readFileSync(onLinux(name), "utf8"),
      command,
      run: (...words) => command(["run", "--python", PYTHON, ...words]),
    };
  }

  /** Wine's own services would hold a pipe open for as long as they run. */
  private control(program, ...words) {
    execFileSync(program, words, { env: this.env, stdio: "ignore" });
  }
}
