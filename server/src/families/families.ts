import { groupBy } from "../model/components";
import { columnsOf } from "../model/matrix";
import type { MemberRef } from "../model/members";
import type { Model } from "../model/model";
import { matchesPattern } from "../model/weights";
import { familyOf, partitionOf, type Family, type NamedModel, type Partition } from "./family";
import { counterOf, namedFamilies } from "./names";
import { SENSES, senseOf, Shapes } from "./shapes";
import { groupByShape } from "./unnamed-rows";

/** Each half is worked out when it is first needed, since rows with names mostly do without the variables' families. */
export class Families {
  private readonly known: { rows?: Partition; columns?: Partition } = {};

  constructor(private readonly named: NamedModel) {}

  get rows(): Partition {
    return (this.known.rows ??= rowFamilies(this.named, new Shapes(this.named.model, this)));
  }

  get columns(): Partition {
    return (this.known.columns ??= columnFamilies(this.named));
  }
}

const known = new WeakMap<Model, Families>();

/** The groups of rows, and of variables, that one statement of the script wrote. They are worked out once. */
export function familiesOf(named: NamedModel): Families {
  const families = known.get(named.model) ?? new Families(named);
  known.set(named.model, families);
  return families;
}

/** The family of a row, or of a bound's variable. */
export const familyOfMember = (families: Families, { kind, index }: MemberRef): Family =>
  familyOf(kind === "row" ? families.rows : families.columns, index);

/** A pattern that matches the rows of this row's family and no others, if their names allow one. */
export function patternOfFamily(named: NamedModel, row: number): string | undefined {
  const { rows } = familiesOf(named);
  const { label, items } = familyOf(rows, row);
  const isExact = named.rowNames.every(
    (name, other) => matchesPattern(label, name) === (rows.positionOf[other] === rows.positionOf[row]),
  );
  return items.length > 1 && isExact ? label : undefined;
}

function columnFamilies({ model, columnNames }: NamedModel): Partition {
  const typeOf = (column: number) =>
    !model.integer[column] ? "continuous" : model.columnUpper[column] === 1 ? "binary" : "integer";
  /** Its type, and a bit for each pair of a row's sense and a sign with which it appears. */
  const useOf = (column: number) => {
    const { start, index, value } = columnsOf(model);
    let uses = 0;
    for (let k = start[column]; k < start[column + 1]; k++) {
      uses |= 1 << (3 * SENSES.indexOf(senseOf(model, index[k])) + Math.sign(value[k]) + 1);
    }
    return `${typeOf(column)} ${uses}`;
  };
  // Names such as x1633 say nothing, and then the type is all that tells variables apart.
  const byType = (family: Family): Family[] => {
    const groups = /^_?[a-z]\*$/i.test(family.label) ? groupBy(family.items, typeOf) : undefined;
    if (!groups || groups.size === 1) return [family];
    return Array.from(groups, ([type, items]) => {
      const label = items.length === 1 ? columnNames[items[0]] : `${type} ${family.label}`;
      return { ...family, label, stem: label, items };
    });
  };
  const families = namedFamilies(
    columnNames,
    columnNames.map((_, column) => column),
    { exact: useOf, rough: typeOf },
  );
  return partitionOf(families.flatMap(byType), model.columnCount);
}

function rowFamilies({ model, rowNames }: NamedModel, shapes: Shapes): Partition {
  const counters = rowNames.map(counterOf);
  const [withNames, numbered]: number[][] = [[], []];
  counters.forEach((counter, row) => (counter === undefined ? withNames : numbered).push(row));
  const named = namedFamilies(rowNames, withNames, {
    exact: (row) => shapes.outlineOf(row),
    rough: (row) => senseOf(model, row),
    form: (row) => shapes.formOf(row),
  });

  // PuLP sorts rows by name, so that _C10 comes before _C2.
  const series = groupBy(numbered, (row) => rowNames[row].replace(/^[cr]_[elu]_|\d+/g, ""));
  const inOrder = [...series.values()].map((own) => own.sort((a, b) => (counters[a] ?? 0) - (counters[b] ?? 0)));
  const labels = new Set<string>();
  const unnamed = inOrder
    .flatMap((own) => groupByShape(shapes, own))
    .map((items): Family => {
      const first = rowNames[items[0]];
      const shape = items.length === 1 ? first : shapes.labelOf(items);
      const label = labels.has(shape) ? `${shape}, from ${first}` : shape;
      labels.add(shape);
      return { label, items, indicesOf: (row) => shapes.indicesOfRow(row) };
    });
  return partitionOf([...named, ...unnamed], model.rowCount);
}
