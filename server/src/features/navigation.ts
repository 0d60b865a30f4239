import type { Range } from "vscode-languageserver";
import { rangeOf, type ModelView } from "./model-view";
import { symbolAt, usesOf } from "./symbol";

/** A row is defined by its label or its line in ROWS. A variable is by its column, or in LP by its bounds or type. */
export function definitionAt({ document, reading }: ModelView, offset: number): Range | undefined {
  const symbol = symbolAt(reading, offset);
  if (!symbol) return undefined;
  const uses = usesOf(reading, symbol);
  const isOwn = ({ column }: { column: number }) => column === symbol.index;
  const statement =
    symbol.kind === "variable" && reading.format !== "mps"
      ? (reading.bounds.find(isOwn) ?? reading.declarations.find(isOwn))
      : undefined;
  return rangeOf(document, uses.find(({ start }) => start >= (statement?.start ?? 0)) ?? symbol);
}

export function referencesAt({ document, reading }: ModelView, offset: number): Range[] {
  const symbol = symbolAt(reading, offset);
  return symbol ? usesOf(reading, symbol).map((use) => rangeOf(document, use)) : [];
}
