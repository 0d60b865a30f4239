import type { Builder } from "../building/builder";
import { quote } from "../building/problems";
import { lazyLookUp } from "../text/names";
import { isReserved } from "./keywords";

const countOf = (name: string, character: string) => name.split(character).length;

/** The format allows names such as `x/2`, `(x` and `x,y`. In a typed file they are slips, which would pass in silence. */
export function warnOfSlips(builder: Builder): void {
  const { columnNames, sections } = builder;
  const listsStart =
    sections.find(({ kind }) => ["bounds", "integers", "binaries", "semi"].includes(kind))?.start ?? Infinity;
  const isVariable = lazyLookUp(columnNames);
  columnNames.forEach((name, column) => {
    if (!/[(),/]/.test(name)) return;
    const place = builder.firstUse(column);
    const warn = (advice: string) =>
      builder.problems.add("odd-name", place, `${quote(name)} is read as one variable's name. ${advice}`);
    if (/^[^(]*\)|^\(/.test(name) && countOf(name, "(") !== countOf(name, ")")) {
      warn("The LP format has no parentheses: multiply them out.");
    } else if (/^[^/]*[^\d/]\d?\/[\d.]+$/.test(name)) warn("The LP format has no division: write 0.5 x for x/2.");
    else if (place.start > listsStart && name.includes(",") && name.split(",").some(isVariable)) {
      warn("The LP format has no commas: give each bound its own line, and put spaces between names in a list.");
    }
  });
}

export function warnOfKeywordNames(builder: Builder): void {
  builder.columnNames.forEach((name, column) => {
    if (!isReserved(name)) return;
    const text = `${quote(name)} is read as a variable here. It is also a word of the LP format, so solvers may misread the file without a message. Rename it.`;
    builder.problems.add("keyword-name", builder.firstUse(column), text);
  });
}
