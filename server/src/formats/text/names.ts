/** The limit of CPLEX, and of SCIP's LP files. It also bounds every look ahead for the end of a name. */
export const LONGEST_NAME = 255;

/** A test for being one of the names. Most files never need it, so the set is built at the first call. */
export function lazyLookUp(names: readonly string[]): (word: string) => boolean {
  let known: Set<string> | undefined;
  return (word) => {
    known ??= new Set(names);
    return known.has(word);
  };
}
