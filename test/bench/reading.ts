import { read } from "../../server/src/formats/read";
import { withHighs } from "../support/referee";
import { modelText } from "../support/shared-models";
import { median, secondsFor, table, verdict } from "./measure";
import { multiPeriodModel } from "./multi-period";

export const FIVE_MEGABYTE_ROWS = 42_000;

const typical = (work) => 1000 * median(Array.from({ length: 9 }, () => secondsFor(work)));
const oneRow = (terms) =>
  `Minimize\n x0\nSubject To\n r: ${Array.from({ length: terms }, (_, j) => `2 x${j}`).join(" + ")} >= 1\nEnd\n`;

export function reading() {
  const row = table("File", "MB", "Ours, ms", "HiGHS, ms", "Ratio");
  const files = [
    ["gosh.mps", "mps", modelText("netlib/gosh.mps")],
    ["Generated LP", "lp", multiPeriodModel(FIVE_MEGABYTE_ROWS, 0)],
  ];
  const ratios = files.map(([name, format, data]) => {
    const [ours, theirs] = [typical(() => read(data)), typical(() => withHighs({ format, data }, () => undefined))];
    row(name, data.length / 1e6, ours, theirs, ours / theirs);
    return ours / theirs;
  });
  verdict(
    "reading takes at most half of HiGHS's time",
    ratios.every((ratio) => ratio <= 0.5),
  );

  const [short, long] = [100_000, 400_000].map(oneRow).map((text) => typical(() => read(text)));
  table("One row on one line", "100,000 terms", "400,000 terms", "Ratio")("ms", short, long, long / short);
  verdict("the time grows about linearly, where quadratic growth would give a ratio of 16", long / short < 8);
}
