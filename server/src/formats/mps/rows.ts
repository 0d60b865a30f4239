import type { Builder } from "../building/builder";
import { FloatList, IntList } from "../building/growable";
import { NameTable } from "../building/name-table";
import { orInfinite, SOLVER_INFINITY, tidySum } from "../text/numbers";
import { quote, SyntaxFault } from "../building/problems";
import type { Fields } from "./fields";

export const UNKNOWN_ROW = -1;
/** An N row. It restricts nothing, so it is no row of the model. */
export const FREE_ROW = 2 ** 30;

const ROW_TYPES = "ELGN";
const EQUAL = ROW_TYPES.indexOf("E");
const AT_MOST = ROW_TYPES.indexOf("L");
const AT_LEAST = ROW_TYPES.indexOf("G");
const FREE = ROW_TYPES.indexOf("N");

/** The ROWS section, and the RHS and RANGES values that give its rows their sides. */
export class MpsRows {
  readonly freeRowNames: string[] = [];
  /** The one that OBJNAME gives, or else the first N row's. */
  objectiveName: string | undefined;
  private readonly names: NameTable;
  private readonly types = new IntList();
  private readonly rhs = new FloatList();
  private readonly ranges = new Map<number, number>();

  constructor(
    private readonly fields: Fields,
    private readonly builder: Builder,
  ) {
    this.names = new NameTable(fields.text);
  }

  find(field: number): number {
    return this.names.get(this.fields.starts[field], this.fields.ends[field]);
  }

  isObjective(field: number): boolean {
    return this.fields.word(field) === this.objectiveName;
  }

  /** Looks up a row that an entry names, and records the use. */
  use(field: number): number {
    const { fields, builder } = this;
    const row = this.find(field);
    if (row === UNKNOWN_ROW) {
      const text = `${quote(fields.word(field))} is not in ROWS. Its entry is ignored, as in HiGHS. GLPK refuses it.`;
      builder.problems.add("unknown-name", fields.span(field), text);
    } else if (row !== FREE_ROW) builder.mention(fields.starts[field], ~row);
    return row;
  }

  declare(mayHaveLevel: boolean): number {
    const { fields, builder } = this;
    const type = fields.ends[0] - fields.starts[0] === 1 ? ROW_TYPES.indexOf(fields.word(0).toUpperCase()) : -1;
    if (type < 0) throw fields.expected(0, "a row type (N, E, L or G)");
    if (fields.count < 2) throw fields.expected(1, "the row's name");
    const isFree = type === FREE;
    // Gurobi puts priorities after an objective's name, and a level after a lazy row's.
    const takesNumbers = (isFree || mayHaveLevel) && !Number.isNaN(fields.value(2));
    if (fields.count > 2 && !takesNumbers) throw fields.expected(2, "the end of the line");
    const name = fields.span(1);
    if (this.find(1) !== UNKNOWN_ROW) {
      throw new SyntaxFault(name, `Expected a new name: entries for ${quote(fields.word(1))} could mean either row.`);
    }
    const row = isFree ? FREE_ROW : builder.addRow(fields.starts[0], name.end, name);
    this.names.add(name.start, name.end, row);
    if (isFree) {
      this.freeRowNames.push(fields.word(1));
      this.objectiveName ??= fields.word(1);
      if (fields.count > 2) builder.objective.isOpaque = true;
    } else {
      builder.mention(name.start, ~row);
      builder.setRowSpan("operator", row, fields.starts[0], fields.ends[0]);
      this.types.push(type);
      this.rhs.push(0);
    }
    return row;
  }

  /** Reads the pair of a row's name and a value that starts at the field. */
  readSide(section: "rhs" | "ranges", field: number): void {
    const { fields, builder } = this;
    const value = orInfinite(fields.number(field + 1), SOLVER_INFINITY);
    const row = this.use(field);
    if (row === FREE_ROW && section === "rhs" && this.isObjective(field)) builder.objective.constant = -value;
    if (row === UNKNOWN_ROW || row === FREE_ROW) return;
    const part = section === "rhs" ? "lower" : "upper";
    if (builder.hasRowSpan(part, row)) {
      const text = `${quote(fields.word(field))} already has a value in this section. The first counts, as in HiGHS.`;
      return builder.problems.add("repeated-entry", fields.span(field), text);
    }
    builder.setRowSpan(part, row, fields.starts[field + 1], fields.ends[field + 1]);
    if (section === "ranges") this.ranges.set(row, value);
    else {
      const type = this.types.items[row];
      builder.requireReachable(type === AT_MOST ? 0 : value, type === AT_LEAST ? 0 : value, fields.span(field + 1));
      this.rhs.items[row] = value;
    }
  }

  settleSides(): void {
    const lower = this.builder.rowLower.items;
    const upper = this.builder.rowUpper.items;
    const types = this.types.items;
    const rhs = this.rhs.items;
    for (let row = 0; row < this.types.length; row++) {
      if (types[row] !== AT_MOST) lower[row] = rhs[row];
      if (types[row] !== AT_LEAST) upper[row] = rhs[row];
    }
    for (const [row, range] of this.ranges) {
      if (!Number.isFinite(rhs[row])) continue;
      if (types[row] === AT_LEAST || (types[row] === EQUAL && range > 0))
        upper[row] = tidySum(rhs[row], Math.abs(range));
      else lower[row] = tidySum(rhs[row], -Math.abs(range));
    }
  }
}
