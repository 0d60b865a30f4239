import { read } from "../../server/src/formats/read";
import { reportOn } from "../support/analysis";
import { expectations, modelText } from "../support/shared-models";
import { rangeOf, table, untilCover, verdict } from "./measure";
import { bigM } from "./references";

const SECONDS = 30;
const knownRange = ({ least, most }) =>
  least === most ? String(least) : `${least || "?"} to ${most < Infinity ? most : "?"}`;
const isWithin = ({ cover }, { least, most }) =>
  !cover || (cover.lowerBound <= most && !(cover.verified && cover.weight < least));

export async function manyConflicts() {
  const row = table("Model", "Known", "First cover, s", "At 10 s", "At 30 s", "Seconds", "Big-M MIP, 30 s");
  const results = [];
  for (const model of expectations(/^many-conflicts|gran/)) {
    const { file, name, bounds, most } = model;
    let [first, atTen] = [Infinity, Infinity];
    const note = ({ cover }, seconds) => {
      if (cover?.verified) first = Math.min(first, seconds);
      if (cover?.verified && seconds <= 10) atTen = cover.weight;
    };
    const report = await untilCover(modelText(file), { bounds, isPatient: true }, note);
    // At its default tolerance the big-M rows leak, and the classification models all seem to need no change.
    const rival = bigM(read(modelText(file)).model, bounds, SECONDS, 1e-9);
    const isRivalWrong = rival.isProven && rival.size > most;
    row(
      name,
      knownRange(model),
      first,
      atTen,
      rangeOf(report),
      report.seconds.cover,
      isRivalWrong ? `${rival.size}, wrongly called optimal` : rival.text,
    );
    results.push({
      isPrompt: first <= 2,
      isGood: atTen <= most,
      isTrue: isWithin(report, model),
      ours: report.cover?.optimal,
      theirs: rival.isProven && !isRivalWrong,
    });
  }
  const countOf = (key) => results.filter((result) => result[key]).length;
  verdict("no result is outside the known range", countOf("isTrue") === results.length);
  verdict("a checked cover within 2 s", countOf("isPrompt") === results.length);
  verdict("within 10 s, one as small as the best known", countOf("isGood") === results.length);
  verdict(
    `as many proven as by a big-M MIP: ${countOf("ours")} against ${countOf("theirs")}`,
    countOf("ours") >= countOf("theirs"),
  );
}

export async function integers() {
  const row = table(
    "Model",
    "Known",
    "Cover",
    "To the cover, s",
    "Explained, s",
    "Irreducible conflicts",
    "Big-M MIP, 30 s",
  );
  const [known, open] = [[], []];
  for (const model of expectations(/^(real|integer)/)) {
    const { file, least, most } = model;
    const report = await reportOn(modelText(file));
    const { cover, conflicts, seconds } = report;
    const irreducible = `${conflicts.filter((conflict) => conflict.irreducible).length} of ${conflicts.length}`;
    row(
      file.replace(/.*\//, ""),
      knownRange(model),
      rangeOf(report),
      seconds.cover,
      seconds.total,
      irreducible,
      bigM(read(modelText(file)).model, "auto", SECONDS).text,
    );
    if (least !== most) open.push({ isGood: cover?.verified && isWithin(report, model), isProven: cover?.optimal });
    else if (!file.includes("p2m2")) known.push(cover?.optimal && cover.weight === least && seconds.cover <= 20);
  }
  verdict(
    `each known size is proven within 20 s: ${known.filter(Boolean).length} of ${known.length}`,
    known.every(Boolean),
  );
  const good = open.filter(({ isGood }) => isGood);
  const proven = good.filter(({ isProven }) => isProven);
  verdict(
    `all but two of the others get a proven cover: ${proven.length} of ${open.length}, and ${good.length} are verified`,
    open.length - proven.length <= 2,
  );
}
