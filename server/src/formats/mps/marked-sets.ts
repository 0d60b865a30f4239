import { UNCHECKABLE } from "../building/nonlinear";
import { SyntaxFault } from "../building/problems";
import type { Span } from "../reading";
import { FIXED_FIELDS } from "./fields";
import type { ReaderState } from "./section-reader";

/** Ordered sets in CPLEX's older form: the columns between the markers 'SOSORG' and 'SOSEND', in the file's order. */
export class MarkedSets {
  private current: { size: number; span: Span; columns: number[] } | undefined;

  constructor(private readonly state: ReaderState) {}

  /** `marker` is the field that holds 'MARKER'. Before it stand the set's type, which is S1 by default, and its name. */
  open(marker: number): void {
    const { fields } = this.state;
    this.requireClosed();
    const hasType = marker > 1 || fields.starts[0] - fields.lineStart < FIXED_FIELDS[0][1];
    const type = hasType ? /^S([123])$/i.exec(fields.word(0)) : undefined;
    this.current = { size: Number(type?.[1] ?? 1), span: fields.whole(), columns: [] };
    if (marker > 1 && !type) throw fields.expected(0, "'S1' or 'S2'");
  }

  add(column: number): void {
    this.current?.columns.push(column);
  }

  close(): void {
    const { builder, fields, hasReferenceRow } = this.state;
    if (!this.current) throw new SyntaxFault(fields.whole(), "Expected an 'SOSORG' marker before this one.");
    const { size, span, columns } = this.current;
    this.current = undefined;
    // S3 does not mean three neighbours, and only for S1 does the order not matter.
    if (size === 3) builder.leaveOut("set of type S3", span, UNCHECKABLE);
    else if (size === 2 && hasReferenceRow) builder.leaveOut("set, which REFROW orders,", span, UNCHECKABLE);
    else {
      const members = columns.map((column, weight) => ({ column, weight }));
      builder.addSet(size, members, span);
    }
  }

  requireClosed(): void {
    if (this.current) this.state.builder.problems.add("syntax", this.current.span, "This set has no 'SOSEND' marker.");
    this.current = undefined;
  }
}
