import { isError, suggestsMisreading } from "../building/problems";
import type { Format, Reading } from "../reading";
import { namesInMps, namesInScipLp, withNamesMasked } from "./finding";
import { masked, unmasked } from "./masks";

/** A no-break space, or another that is not the plain one. */
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/g;
/** An odd space that indents a line, or touches a colon, an operator or a number that stands alone. */
const PASTED_SPACE = new RegExp(
  String.raw`(?:^|[:<>=]|\s[-+]|\s[-+]?[\d.]+)${ODD_SPACE.source}|${ODD_SPACE.source}(?:[<>=]|[-+]\s)`,
  "m",
);

/**
 * Some writers pass on the spaces in a name, though the formats allow none. Where that may have happened, the text is
 * read again with those spaces masked as letters. That reading stands only if nothing is wrong with it.
 */
export function withSpacesInNames(plain: Reading, read: (text: string) => Reading): Reading {
  const { text } = plain;
  for (const maskedText of maskings(plain)) {
    const reading = maskedText === text ? undefined : read(maskedText);
    if (reading && !reading.problems.some(suggestsMisreading)) return unmasked(reading, text);
  }
  return plain;
}

/** A name in MPS may hold any sign, and a reading that takes a separator for a letter lacks fields. */
const isPasted = (text: string, format: Format) => format !== "mps" && PASTED_SPACE.test(text);

function* maskings({ text, format, writer, problems }: Reading): Generator<string> {
  // A row called `end of day` ends the model.
  const isBroken = problems.some((problem) => isError(problem) || problem.code === "after-end");
  // In a program's file, a space at the end of a name breaks nothing, but may be all that tells two names apart.
  const hasOddSpaces = problems.some(({ code }) => code === "pasted-character");
  const mayBeInNames = hasOddSpaces && (isBroken || writer !== undefined || problems.some(suggestsMisreading));
  const base = !mayBeInNames || isPasted(text, format) ? text : text.replace(ODD_SPACE, masked);
  yield base;
  if (!isBroken) return;
  if (format === "mps") yield withNamesMasked(base, namesInMps(base));
  else if (writer === "scip") yield withNamesMasked(base, namesInScipLp(base));
}
