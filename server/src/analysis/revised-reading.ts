import { placeOf } from "../formats/members/places";
import type { BoundStatement, Reading } from "../formats/reading";
import { SIDES } from "../model/members";
import { revised, type Revision } from "../model/revision";

/**
 * A reading whose model is revised in memory, while its text stays. So every member keeps its line, and a source map
 * still fits. The revision must add no variable.
 */
export function revisedReading(reading: Reading, revision: Revision): Reading {
  const { columns = [] } = revision;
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
