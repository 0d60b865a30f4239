import { placeOf } from "../formats/members/places";
import type { BoundStatement, Reading } from "../formats/reading";
import { Extension } from "../model/extension";
import { isRow, SIDES } from "../model/members";
import { revised, type Revision } from "../model/revision";

/** A revision that is never written to a text, and so may add rows. */
export interface RevisionInMemory extends Revision {
  /** Their names. They are numbered after the model's own, and start with no terms and no sides. */
  newRows?: string[];
}

/**
 * A reading whose model is revised in memory, while its text stays. So every member keeps its line, and a source map
 * still fits. The revision must add no variable.
 */
export function revisedReading(written: Reading, revision: RevisionInMemory): Reading {
  const { columns = [], newRows = [] } = revision;
  const reading = newRows.length > 0 ? withEmptyRows(written, newRows) : written;
  const changed = new Set(columns.map(({ column }) => column));
  const model = revised(reading.model, revision);
  // A new bound stands where the old one did, or it would be taken for a default.
  const newBounds = columns.flatMap(({ column }) =>
    SIDES.flatMap((kind): BoundStatement[] => {
      const side = kind === "lower" ? "columnLower" : "columnUpper";
      if (model[side][column] === reading.model[side][column]) return [];
      const { start, end } = placeOf(reading, { kind, index: column });
      return [{ start, end, column, [kind]: model[side][column] }];
    }),
  );
  return {
    ...reading,
    model,
    bounds: [...reading.bounds, ...newBounds],
    impliedBinaries: new Set([...reading.impliedBinaries].filter((column) => !changed.has(column))),
  };
}

/** The new rows take up no text, at its very end. */
function withEmptyRows(reading: Reading, names: readonly string[]): Reading {
  const { model, rowSpans, text } = reading;
  const extension = new Extension(model);
  names.forEach(() => extension.addRow([], [], -Infinity, Infinity));
  const longer = (spans: Int32Array, offset = -1) => {
    const all = new Int32Array(spans.length + 2 * names.length).fill(offset);
    all.set(spans);
    return all;
  };
  return {
    ...reading,
    model: extension.toModel(),
    rowNames: [...reading.rowNames, ...names],
    rowSpans: {
      whole: longer(rowSpans.whole, text.length),
      name: longer(rowSpans.name),
      operator: longer(rowSpans.operator),
      lower: longer(rowSpans.lower),
      upper: longer(rowSpans.upper),
    },
    // Bounds are numbered after all the rows.
    annotations: reading.annotations.map((annotation) => ({
      ...annotation,
      members: annotation.members.map((member) => (isRow(model, member) ? member : member + names.length)),
    })),
  };
}
