import { lineOf } from "../../model/matrix";
import type { Model } from "../../model/model";
import { formatCondition, formatProducts, formatTerms } from "../members/algebra";
import { LP } from "../algebraic/dialects";

const TERMS_PER_LINE = 6;
const UNSAFE = /[^\w!"#$%&(),.;?@`'{}~|]/gu;
const MISREAD =
  /^([\d.;]|e(\d|$)|inf|nan|(max|min)(imi[sz]e|imum)?$|(st|s\.t\.|subject|such|free|end|sos|pwl|(bound|gen|general|int|integer|bin|semi)s?|binary|binaries)$)/i;

/** Names that every LP reader takes, as near to the given ones as can be, and all different. */
export function safeNames(names: readonly string[]): string[] {
  const cleaned = names.map((name) => name.replaceAll("[", "(").replaceAll("]", ")").replace(UNSAFE, "_"));
  return distinct(cleaned.map((name) => (MISREAD.test(name) ? `_${name}` : name)));
}

/** Whether a name can be typed into any LP file. Brackets and accents pass, since the commercial solvers take them. */
export function isSafeName(name: string): boolean {
  const simplified = name.replace(/(?<=.)[[\]]|\P{ASCII}(?<=\p{L})/gu, "_");
  return name !== "" && safeNames([simplified])[0] === simplified;
}

export function distinct(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let copy = 2; taken.has(unique); copy++) unique = `${name}_${copy}`;
    taken.add(unique);
    return unique;
  });
}

/** A model as CPLEX-style LP with an empty objective. A range becomes two rows, since few readers take it as one. */
export function writeLp(model: Model, rowNames: string[], columnNames: string[], comments: string[]): string {
  const filler = columnNames.at(0) ?? "none";
  const rows = rowNames.flatMap((name, row) => {
    const { index, value } = lineOf(model.matrix, row);
    const terms = formatTerms(Array.from(index, (column, k) => [columnNames[column], value[k]]));
    const products = model.products.get(row);
    if (products) terms.push(formatProducts(products, columnNames, terms.length === 0));
    const sum = terms
      .map((term, k) => (k > 0 && k % TERMS_PER_LINE === 0 ? `\n   ${term}` : term))
      .join(" ")
      .replaceAll(" \n", "\n");
    const indicator = model.indicators.get(row);
    const body = (indicator ? formatCondition(indicator, columnNames) : "") + (sum || `0 ${filler}`);
    const lower = model.rowLower[row];
    const upper = model.rowUpper[row];
    if (lower === upper) return [` ${name}: ${body} = ${lower}`];
    const lines = lower > -Infinity ? [` ${name}: ${body} >= ${lower}`] : [];
    const upperName = lines.length > 0 ? `${name}_upper` : name;
    if (upper < Infinity) lines.push(` ${upperName}: ${body} <= ${upper}`);
    return lines;
  });
  const bounds = columnNames.map((name, column) => {
    const lower = model.columnLower[column];
    const upper = model.columnUpper[column];
    return ` ${LP.bound(name, upper === Infinity && lower > -Infinity ? { lower } : { lower, upper })}`;
  });
  const marked = (marks: Uint8Array) => columnNames.filter((_, column) => marks[column]).map((name) => ` ${name}`);
  const sets = model.sets.map(
    ({ size, columns }, i) =>
      ` set${i + 1}: S${size}:: ${columns.map((column, k) => `${columnNames[column]}:${k + 1}`).join(" ")}`,
  );
  const section = (header: string, lines: string[]) => (lines.length > 0 ? [header, ...lines] : []);
  return [
    ...comments.map((comment) => `\\ ${comment}`),
    "Minimize",
    ` obj: 0 ${filler}`,
    "Subject To",
    ...rows,
    ...section("Bounds", bounds),
    ...section("Generals", marked(model.integer)),
    ...section("Semi-Continuous", marked(model.semi)),
    ...section("SOS", sets),
    "End",
    "",
  ].join("\n");
}
