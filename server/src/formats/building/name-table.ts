import { IntList } from "./growable";

const EMPTY = 0;

/** Maps names to numbers. It looks a name up where it stands in the text, since slicing it out first is far slower. */
export class NameTable {
  /** Pairs of a hash and one more than the entry's number. */
  private slots = new Int32Array(2048);
  /** Triples of start, length and value. */
  private readonly entries = new IntList();

  constructor(private readonly text: string) {}

  /** The name's value, or -1. */
  get(start: number, end: number): number {
    const { text, slots } = this;
    const entries = this.entries.items;
    const hash = this.hash(start, end);
    const mask = slots.length - 2;
    const length = end - start;
    for (let slot = (hash << 1) & mask; slots[slot + 1] !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const entry = 3 * (slots[slot + 1] - 1);
      if (entries[entry + 1] !== length) continue;
      const known = entries[entry];
      let same = 0;
      while (same < length && text.charCodeAt(known + same) === text.charCodeAt(start + same)) same++;
      if (same === length) return entries[entry + 2];
    }
    return -1;
  }

  /** Adds a name that is not in the table yet. */
  add(start: number, end: number, value: number): void {
    this.entries.pushPair(start, end - start);
    this.entries.push(value);
    const count = this.entries.length / 3;
    if (4 * count > this.slots.length) this.grow();
    this.place(this.hash(start, end), count);
  }

  /** FNV-1a, with its high bits folded into the low ones that choose the slot. */
  private hash(start: number, end: number): number {
    const { text } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    return hash ^ (hash >>> 15);
  }

  private place(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== EMPTY) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = entry;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length);
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== EMPTY) this.place(old[slot], old[slot + 1]);
  }
}
