import type { Builder } from "../building/builder";
import type { Fields } from "./fields";
import type { MpsRows } from "./rows";

/** Reads the lines of one section. `close` runs when the section ends. */
export interface SectionReader {
  line: () => void;
  close?: () => void;
}

export interface ReaderState {
  fields: Fields;
  builder: Builder;
  rows: MpsRows;
  /** Whether a REFROW section gives the order of the marked sets. */
  hasReferenceRow: boolean;
}
