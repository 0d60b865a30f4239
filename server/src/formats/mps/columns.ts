import { QUOTE } from "../text/characters";
import { quote, SyntaxFault } from "../building/problems";
import { NAME_FIELD } from "./fields";
import { MarkedSets } from "./marked-sets";
import { FREE_ROW, UNKNOWN_ROW } from "./rows";
import type { ReaderState, SectionReader } from "./section-reader";

export function columnSection(state: ReaderState): SectionReader {
  const { fields, builder, rows } = state;
  const { text, starts, ends } = fields;
  const sets = new MarkedSets(state);
  let column = -1;
  let isInteger = false;

  /** The field that holds 'MARKER', or -1. A set's priority may stand between it and the marker's kind. */
  function markerField(): number {
    const isMarker = (field: number) =>
      field >= 0 && text.charCodeAt(starts[field]) === QUOTE && fields.word(field).toUpperCase() === "'MARKER'";
    if (isMarker(fields.count - 2)) return fields.count - 2;
    return isMarker(fields.count - 3) ? fields.count - 3 : -1;
  }

  function readMarker(marker: number): void {
    const field = text.charCodeAt(starts[marker + 1]) === QUOTE ? marker + 1 : fields.count - 1;
    const kind = fields.word(field).toUpperCase();
    if (kind === "'INTORG'" || kind === "'INTEND'") isInteger = kind === "'INTORG'";
    else if (kind === "'SOSORG'") sets.open(marker);
    else if (kind === "'SOSEND'") sets.close();
    else throw fields.expected(field, "'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'");
    column = -1;
  }

  function readName(): void {
    const known = builder.columnNames.length;
    const previous = column;
    column = builder.useColumn(starts[0], ends[0]);
    if (column === previous) return;
    if (isInteger) builder.integers.add(column);
    sets.add(column);
    if (column === known) return;
    const message = `${quote(fields.word(0))} was interrupted. It is one column here, but two in HiGHS, and GLPK refuses it.`;
    builder.problems.add("unusual-layout", fields.span(0), message);
  }

  return {
    close: () => sets.requireClosed(),
    line() {
      const { count } = fields;
      const marker = markerField();
      if (marker >= 0) return readMarker(marker);
      // In fixed MPS, a blank name continues the column above.
      const first = fields.fixed && column >= 0 && starts[0] - fields.lineStart >= NAME_FIELD.end ? 0 : 1;
      if (count < first + 2) throw fields.expected(count, "a row's name and a number");
      if (count > first + 4) throw fields.expected(first + 4, "the end of the line");
      if (first === 1) readName();
      for (let field = first; field < count; field += 2) {
        const value = fields.number(field + 1);
        const row = rows.use(field);
        if (row === FREE_ROW && rows.isObjective(field)) builder.costs.items[column] = value;
        if (row === UNKNOWN_ROW || row === FREE_ROW) continue;
        if (!Number.isFinite(value)) throw new SyntaxFault(fields.span(field + 1), "Expected a finite coefficient.");
        builder.entries.add(row, column, value, starts[first === 1 ? 0 : field]);
      }
    },
  };
}
