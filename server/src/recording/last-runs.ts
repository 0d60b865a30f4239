import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";

/** A new format gets a new folder, so that two versions of ours never read each other's files. */
const FOLDER = "last-runs-1";
const OUR_FILE = /^[0-9a-f]{64}\.gz(\.[0-9a-f-]+\.tmp)?$/;
/** Room for the scripts of several projects, and for a few of the largest models, gzipped. */
const LIMITS = { files: 200, bytes: 256e6 };
/** A larger model takes longer to pack and compare than anyone would wait for. */
const LARGEST_MODEL = 200e6;

/** The model of a run that worked. */
export interface LastRun {
  model: Buffer;
  /** Which of the script's solves it was: its number, and its line. */
  solve: { number: number; line?: number };
  /** False if only the script's own solver found a solution. */
  isVerified: boolean;
}

/** Ours, by each platform's convention. */
export function cacheFolder(env = process.env, platform = process.platform, home = homedir()): string {
  if (env.IIS_COVER_CACHE) return resolve(env.IIS_COVER_CACHE);
  if (platform === "win32") return join(env.LOCALAPPDATA || join(home, "AppData", "Local"), "iis-cover", "Cache");
  if (platform === "darwin") return join(home, "Library", "Caches", "iis-cover");
  const chosen = env.XDG_CACHE_HOME;
  return join(chosen && isAbsolute(chosen) ? chosen : join(home, ".cache"), "iis-cover");
}

/**
 * For each script, the last run that worked. A file is a line of JSON and then the model, gzipped, whose checksum shows
 * any damage. It is only a cache, so whatever goes wrong counts as having nothing.
 */
export class LastRuns {
  private readonly folder: string;

  constructor(
    cache = cacheFolder(),
    private readonly limits = LIMITS,
  ) {
    this.folder = join(cache, FOLDER);
  }

  async recall(script: string): Promise<LastRun | undefined> {
    try {
      const packed = await readFile(await this.fileOf(script));
      const bytes = await promisify(gunzip)(packed, { maxOutputLength: 2 * LARGEST_MODEL });
      const end = bytes.indexOf("\n");
      const { solve, isVerified } = JSON.parse(bytes.toString("utf8", 0, end)) as Omit<LastRun, "model">;
      return { model: bytes.subarray(end + 1), solve: { number: solve.number, line: solve.line }, isVerified };
    } catch {
      return undefined;
    }
  }

  async remember(script: string, { model, ...head }: LastRun): Promise<void> {
    try {
      const file = await this.fileOf(script);
      // The one before is no longer the last that worked.
      if (model.length > LARGEST_MODEL) return await rm(file, { force: true });
      const packed = await promisify(gzip)(Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), model]), {
        level: 1,
      });
      // A model is the user's data, so others may not read it.
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      const temporary = `${file}.${randomUUID()}.tmp`;
      await writeFile(temporary, packed, { mode: 0o600 });
      await rename(temporary, file);
    } catch {
      // A full or read-only disk must not spoil an answer.
    }
    await this.prune().catch(() => undefined);
  }

  private async fileOf(script: string): Promise<string> {
    const path = await realpath(script);
    return join(this.folder, `${createHash("sha256").update(path).digest("hex")}.gz`);
  }

  /** The oldest go first. */
  private async prune(): Promise<void> {
    const paths = (await readdir(this.folder))
      .filter((name) => OUR_FILE.test(name))
      .map((own) => join(this.folder, own));
    const files = await Promise.all(paths.map(async (path) => ({ path, stats: await stat(path) })));
    const newestFirst = files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    let bytes = 0;
    for (const [newer, { path, stats }] of newestFirst.entries()) {
      bytes += stats.size;
      if (newer >= this.limits.files || bytes > this.limits.bytes) await rm(path, { force: true });
    }
  }
}
