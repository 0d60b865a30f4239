import { familyOf } from "../families/family";
import { groupBy } from "../model/components";
import { columnsOf, lineOf, type SparseVector } from "../model/matrix";
import type { Sides } from "../model/members";
import { coefficientAt, revisedRow, type Revision } from "../model/revision";
import { sample, tally } from "../model/tally";
import type { Clue, Score } from "./hypothesis";
import { nameOfFamily } from "./phrases";
import type { Scene } from "./scene";

/** Things that nobody writes on purpose, with how much each says, and how to say it of a row or a variable. */
const FLAWS = {
  absurd: { weight: 2.5, says: "cannot come near to holding, whatever the other rows say" },
  forcing: { weight: 2.5, says: "leaves its variables no choice at all" },
  vacuous: { weight: 1.2, says: "can never bind" },
  isolated: { weight: 2.5, says: "is tied to no other variable" },
  useless: { weight: 2.5, says: "is of no use: no row and no objective gains by raising it" },
  unchecked: { weight: 2, says: "is held back by nothing: no row and no objective loses by raising it" },
} satisfies Record<string, { weight: Score; says: string }>;
type Flaw = keyof typeof FLAWS;

/** An edit that leaves rows unable to bind only drops them, and is no account of what was meant. */
const MADE_VACUOUS = 2.5;
/** A row that asks for this many times what its variables can give is more than a shortage. */
const FAR = 5;
/** Without an objective, many a variable looks idle. */
const WITHOUT_OBJECTIVE = 0.4;
/** A family's flaws are judged on so many of its rows. */
const ROWS_JUDGED = 400;
/** Its variables are judged as far as they are in so many of them. */
const ROWS_FOR_LOCKS = 1000;
/** A flaw is shown as evidence if an edit removes it from this share of what it touches. */
const WORTH_TELLING = 0.25;

/** How many rows resist a variable's rise and its fall, and how many tie it to others. */
interface Locks {
  up: number;
  down: number;
  ties: number;
}

/** A revision, ready to be looked up. */
interface Edit {
  /** The rows that it changes, and some of those whose variables it bounds anew. */
  edited: Set<number>;
  reached: number[];
  rowAfter: (row: number) => SparseVector;
  sidesAfter: (row: number) => Sides;
  boundsAfter: (column: number) => Sides;
}

/** Judges whether an edit makes a model read more like something that a person meant, or less. */
export class Awkwardness {
  private readonly locks = new Map<number, Locks>();
  private readonly rowFlaws = new Map<number, Flaw | undefined>();
  private readonly hasObjective: boolean;

  constructor(private readonly scene: Scene) {
    this.hasObjective = scene.subject.costs.some((cost) => cost !== 0);
  }

  /** The flaws of those of the rows that lie in conflicts. */
  ofRows(rows: readonly number[]): Clue[] {
    const atIssue = rows.filter((row) => this.scene.isImplicated(row) && this.isPlain(row));
    const judged = sample(atIssue, ROWS_JUDGED);
    const flaws = judged.map((row) => this.ofRow(row));
    return cluesFrom(
      flaws.map((flaw) => (flaw === "vacuous" ? undefined : flaw)),
      [],
      (k) => this.scene.subject.rowNames[judged[k]],
    );
  }

  ofColumn(column: number): Flaw | undefined {
    return this.columnFlaw(column, this.locksAt(column));
  }

  /** The flaws that a revision removes, as clues for it, and those that it brings, as clues against. */
  changedBy(revision: Revision): Clue[] {
    const edit = this.editBy(revision);
    const trust = this.scene.subject.isExtract ? 0 : this.hasObjective ? 1 : WITHOUT_OBJECTIVE;
    const ofColumns = this.movesLocks(revision) ? this.columnClues(edit) : [];
    return [
      ...strongest(this.rowClues(edit)),
      ...strongest(ofColumns).map((clue) => ({ ...clue, weight: trust * clue.weight })),
    ];
  }

  private editBy({ rows = [], terms = [], columns = [] }: Revision): Edit {
    const { model } = this.scene;
    const newSides = new Map(rows.map((sides) => [sides.row, sides]));
    const newTerms = groupBy(terms, ({ row }) => row);
    const newBounds = new Map(columns.map((bounds) => [bounds.column, bounds]));
    return {
      edited: new Set([...newSides.keys(), ...newTerms.keys()]),
      reached: this.rowsHolding(sample(columns, ROWS_JUDGED).map(({ column }) => column)),
      rowAfter: (row) => revisedRow(model, row, newTerms.get(row)),
      sidesAfter: (row) => newSides.get(row) ?? this.sidesAt(row),
      boundsAfter: (column) => newBounds.get(column) ?? this.boundsAt(column),
    };
  }

  private rowClues({ edited, reached, rowAfter, sidesAfter, boundsAfter }: Edit): Clue[] {
    const { families, subject } = this.scene;
    const byFamily = groupBy(new Set([...edited, ...reached]), (row) => families.rows.positionOf[row]);
    return [...byFamily.values()].flatMap((all) => {
      const own = sample(all, ROWS_JUDGED).filter((row) => this.isPlain(row));
      // A flaw far from any conflict was there when the model was sound.
      const isAtIssue = all.some((row) => this.scene.isImplicated(row));
      const before = own.map((row) => this.ofRow(row));
      const after = own.map((row) => rowFlaw(rowAfter(row), sidesAfter(row), boundsAfter));
      return cluesFrom(before, after, (k) => subject.rowNames[own[k]]).filter(({ weight }) => isAtIssue || weight < 0);
    });
  }

  /** Locks go by the signs of terms and by which sides there are. Most edits only change the size of a number. */
  private movesLocks({ rows = [], terms = [] }: Revision): boolean {
    const { model } = this.scene;
    const differ = (a: number, b: number) => Number.isFinite(a) !== Number.isFinite(b);
    return (
      rows.some(({ row, lower, upper }) => differ(lower, model.rowLower[row]) || differ(upper, model.rowUpper[row])) ||
      terms.some(({ row, column, value }) => value * coefficientAt(model, row, column) <= 0)
    );
  }

  private columnClues({ edited, rowAfter, sidesAfter }: Edit): Clue[] {
    const { families, subject } = this.scene;
    const locksAfter = new Map<number, Locks>();
    const someRows = sample([...edited], ROWS_FOR_LOCKS);
    const judged = new Set<number>();
    for (const row of someRows) {
      for (const { index } of [this.rowAt(row), rowAfter(row)]) for (const column of index) judged.add(column);
    }
    const holding = edited.size > someRows.length ? this.rowsHolding(judged) : [];
    const shift = ({ index, value }: SparseVector, sides: Sides, step: number) => {
      for (let k = 0; k < index.length; k++) {
        if (!judged.has(index[k])) continue;
        const locks = locksAfter.get(index[k]) ?? { ...this.locksAt(index[k]) };
        locksAfter.set(index[k], addLocks(locks, value[k], sides, index.length, step));
      }
    };
    for (const row of new Set([...someRows, ...holding.filter((row) => edited.has(row))])) {
      shift(this.rowAt(row), this.sidesAt(row), -1);
      shift(rowAfter(row), sidesAfter(row), 1);
    }
    const byFamily = groupBy(locksAfter, ([column]) => familyOf(families.columns, column));
    return [...byFamily].flatMap(([family, own]) => {
      const before = own.map(([column]) => this.ofColumn(column));
      const after = own.map(([column, locks]) => this.columnFlaw(column, locks));
      return cluesFrom(before, after, (k) => (own.length > 1 ? nameOfFamily(family) : subject.columnNames[own[k][0]]));
    });
  }

  private ofRow(row: number): Flaw | undefined {
    if (!this.rowFlaws.has(row)) this.rowFlaws.set(row, rowFlaw(this.rowAt(row), this.sidesAt(row), this.boundsAt));
    return this.rowFlaws.get(row);
  }

  private rowsHolding(columns: Iterable<number>): number[] {
    const { start, index } = columnsOf(this.scene.model);
    const rows: number[] = [];
    for (const column of columns) for (let k = start[column]; k < start[column + 1]; k++) rows.push(index[k]);
    return rows;
  }

  private readonly boundsAt = (column: number): Sides => {
    const { columnLower, columnUpper, semi } = this.scene.model;
    return { lower: semi[column] ? Math.min(0, columnLower[column]) : columnLower[column], upper: columnUpper[column] };
  };

  /** Empty rows are a kind of their own, and an indicator's row is meant to be drastic. Products are not judged. */
  private isPlain(row: number): boolean {
    const { matrix, indicators, products } = this.scene.model;
    return matrix.start[row + 1] > matrix.start[row] && !indicators.has(row) && !products.has(row);
  }

  private rowAt(row: number): SparseVector {
    return lineOf(this.scene.model.matrix, row);
  }

  private sidesAt(row: number): Sides {
    return { lower: this.scene.model.rowLower[row], upper: this.scene.model.rowUpper[row] };
  }

  private locksAt(column: number): Locks {
    let locks = this.locks.get(column);
    if (!locks) {
      const { model } = this.scene;
      const { index, value } = lineOf(columnsOf(model), column);
      const lengthOf = (row: number) => model.matrix.start[row + 1] - model.matrix.start[row];
      locks = { up: 0, down: 0, ties: 0 };
      for (let k = 0; k < index.length; k++) addLocks(locks, value[k], this.sidesAt(index[k]), lengthOf(index[k]), 1);
      this.locks.set(column, locks);
    }
    return locks;
  }

  private columnFlaw(column: number, { up, down, ties }: Locks): Flaw | undefined {
    const { lower, upper } = this.boundsAt(column);
    const cost = this.scene.subject.costs[column];
    if (lower === upper) return undefined;
    if (ties === 0) return "isolated";
    if (down === 0 && cost >= 0) return "useless";
    return up === 0 && cost <= 0 ? "unchecked" : undefined;
  }
}

function addLocks(locks: Locks, coefficient: number, { lower, upper }: Sides, length: number, step: number): Locks {
  if (upper < Infinity) locks[coefficient > 0 ? "up" : "down"] += step;
  if (lower > -Infinity) locks[coefficient > 0 ? "down" : "up"] += step;
  if (length > 1) locks.ties += step;
  return locks;
}

function rowFlaw(
  { index, value }: SparseVector,
  { lower, upper }: Sides,
  boundsOf: (column: number) => Sides,
): Flaw | undefined {
  let [least, most] = [0, 0];
  for (let k = 0; k < index.length; k++) {
    const bounds = boundsOf(index[k]);
    least += value[k] * (value[k] > 0 ? bounds.lower : bounds.upper);
    most += value[k] * (value[k] > 0 ? bounds.upper : bounds.lower);
  }
  const isFar = (a: number, b: number) => a * b <= 0 || Math.max(a / b, b / a) >= FAR;
  if (least > upper) return isFar(least, upper) ? "absurd" : undefined;
  if (most < lower) return isFar(most, lower) ? "absurd" : undefined;
  // An equation in one variable is meant to fix it.
  if (least === upper || most === lower) return index.length === 1 && lower === upper ? undefined : "forcing";
  return least >= lower && most <= upper ? "vacuous" : undefined;
}

function cluesFrom(before: (Flaw | undefined)[], after: (Flaw | undefined)[], nameAt: (k: number) => string): Clue[] {
  const [had, has] = [tally(before), tally(after)];
  return [...new Set([...had.keys(), ...has.keys()])].flatMap((flaw) => {
    if (flaw === undefined) return [];
    const share = ((had.get(flaw) ?? 0) - (has.get(flaw) ?? 0)) / before.length;
    const example = before.findIndex((own, k) => own === flaw && after[k] !== flaw);
    const text = share >= WORTH_TELLING ? `As written, ${nameAt(example)} ${FLAWS[flaw].says}.` : undefined;
    // A flaw in some of a family says nearly as much as one in all of it.
    const weight = flaw === "vacuous" && share < 0 ? MADE_VACUOUS : FLAWS[flaw].weight;
    return { weight: weight * Math.sign(share) * Math.sqrt(Math.abs(share)), text };
  });
}

/** Flaws come together, so only the strongest clue on each side counts. */
function strongest(clues: readonly Clue[]): Clue[] {
  const sorted = clues.toSorted((a, b) => b.weight - a.weight);
  return [
    ...sorted.slice(0, 1).filter(({ weight }) => weight > 0),
    ...sorted.slice(-1).filter(({ weight }) => weight < 0),
  ];
}
