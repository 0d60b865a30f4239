import type { Edit, Span } from "../reading";
import { lineEnd, lineStart, nextLineStart, previousLineStart } from "../text/lines";

/** One line of the comment that a dropped row has become. */
export interface DroppedLine {
  start: number;
  /** What follows the word `dropped`. */
  content: Span;
}

export interface Restoration {
  edits: Edit[];
  name?: string;
}

const PREFIX = /^(?:[ \t]*(?:\\|\/\/)|\*) dropped([:+]) ?/;

/** The lines of the dropped row whose comment is at the offset, or none. */
export function droppedLinesAt(text: string, offset: number): DroppedLine[] {
  const prefixAt = (line: number) => PREFIX.exec(text.slice(line, lineEnd(text, line)));
  let first = lineStart(text, offset);
  while (first > 0 && prefixAt(first)?.[1] === "+") first = previousLineStart(text, first);
  const lines: DroppedLine[] = [];
  for (let start = first; ; start = nextLineStart(text, start)) {
    const prefix = prefixAt(start);
    if (prefix?.[1] !== (start === first ? ":" : "+")) return lines;
    lines.push({ start, content: { start: start + prefix[0].length, end: lineEnd(text, start) } });
  }
}
