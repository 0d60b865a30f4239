import { implicationOf, type Implication } from "../../facts/implication";
import { isRow, type MemberId } from "../../model/members";
import type { Term } from "../../model/revision";
import { listOf, short, TYPED_DIGITS } from "../wording";
import type { Names } from "./names";
import { expressionOf } from "./sketch";

/** A right-hand side of so many times its net value drowns that in any sum. */
const DROWNING = 100;
/** One sentence has room for so many implications. */
const MOST_TOLD = 2;

/** Its positive terms first, since `a - b` reads better than `- b + a`. */
const sumText = (names: Names, { terms }: Implication): string =>
  expressionOf(
    names,
    terms.toSorted((a, b) => Number(a.value < 0) - Number(b.value < 0)),
  );

export const consequenceText = (names: Names, implication: Implication): string =>
  `${sumText(names, implication)} ${implication.sense} ${short(implication.limit, TYPED_DIGITS)}`;

function conditionText(names: Names, { on, off, needsAll }: Implication): string {
  const settings = (switches: readonly Term[], value: number) =>
    switches.map(({ column }) => `${names.column(column)} = ${value}`);
  if (needsAll) return listOf([...settings(on, 1), ...settings(off, 0)], Infinity);
  const any = listOf(settings(on, 1), Infinity, "or");
  return off.length > 0 ? `${any}, while ${listOf(settings(off, 0), Infinity)}` : any;
}

/** Such as `if x_1_3 = 1, then time_3 - time_1 >= 305`. */
export const implicationText = (names: Names, implication: Implication): string =>
  `if ${conditionText(names, implication)}, then ${consequenceText(names, implication)}`;

/** The rows among some members whose big M would drown the numbers that matter. */
export function drownedRows(
  { model }: Names,
  members: readonly MemberId[],
): { row: number; implication: Implication }[] {
  return members
    .filter((member) => isRow(model, member))
    .flatMap((row) => {
      const implication = implicationOf(model, row);
      const bigM = Math.abs(implication?.on.at(0)?.value ?? 0);
      return implication && bigM > DROWNING * Math.max(1, Math.abs(implication.limit)) ? { row, implication } : [];
    });
}

/** A conflict as what its big-M rows stand for, and the rest by name. */
export function implicationsText(names: Names, members: readonly MemberId[]): string {
  const told = drownedRows(names, members).slice(0, MOST_TOLD);
  const conditions = told.map(({ implication }) => conditionText(names, implication));
  const claims = told.map(({ row, implication }, k) => {
    const needs = `${names.row(row)} needs ${consequenceText(names, implication)}`;
    return conditions[k] === conditions[k - 1] ? needs : `if ${conditions[k]}, ${needs}`;
  });
  const rest = members.filter((member) => !told.some(({ row }) => row === member));
  const given =
    rest.length > 0
      ? `; that cannot hold together with ${names.statementsAndBounds(rest).replace(/,$/, "")}`
      : "; that cannot hold";
  return claims.join(", and ") + given;
}
