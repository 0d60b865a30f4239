import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Analyser } from "../../server/src/analysis/analyser";
import { DEFAULT_OPTIONS } from "../../server/src/analysis/options";

/** Jobs that start cold. Each prints its own seconds, and those since the process began. */
const JOBS = {
  /** The bundled worker, as the command runs it, up to the proven cover. */
  async cover(path) {
    const analyser = new Analyser({ workerPath: resolve("dist/worker.js"), isShortLived: true });
    analyser.warmUp();
    const stop = new AbortController();
    const onProgress = ({ progress }) => progress === "explaining" && stop.abort();
    const { cover, seconds } = await analyser.analyse({
      source: readFileSync(path),
      options: { ...DEFAULT_OPTIONS, timeLimit: 900 },
      onProgress,
      signal: stop.signal,
    });
    return { seconds: seconds.cover, weight: cover?.weight, optimal: cover?.optimal };
  },

  async getIis(path) {
    const { secondsForIis } = await import("./references");
    return { seconds: secondsForIis(readFileSync(path, "utf8")) };
  },
};

const result = await JOBS[process.argv[2]](process.argv[3]);
console.log(
  JSON.stringify({ ...result, sinceStart: process.uptime(), megabytes: process.resourceUsage().maxRSS / 1024 }),
);
process.exit(0);
