import { groupBy } from "../model/components";
import type { Family } from "./family";
import { flatFamilies, type Roles } from "./flat-names";

/** Pyomo wraps a row's name in its sense, as in `c_u_cap(3)_`. */
const PYOMO_ROW = /^([cr]_[elu]_)(.+)_$/;
const OPENING_BRACKET = /[[({]/;
/** linopy ends each name with a number of its own. */
const INDEXED = /^([^[({]+)([[({])(.*)([\])}])(_*|#\d+)$/;
/** What writers call a row that the modeller did not name. */
const ROW_COUNTER =
  /^(?:[cr]_[elu]_x|_?[cre]|gc|con|cons|constr|constraints?|ctr?|row|eqn?|auto_c)?[_#[(]?(\d+)[\])]?_?$/i;

/** A few stems like `rule_3[*]` are numbered statements, but so many like `load_17[*]` hold an index. */
const MANY_STEMS = 30;

/** The place in the script's order of a row whose name is only a number, such as `_C177`. */
export function counterOf(name: string): number | undefined {
  const digits = ROW_COUNTER.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Sorts items into families by their names. `roles` settles what the names leave open. */
export function namedFamilies(names: readonly string[], items: readonly number[], roles: Roles): Family[] {
  const byPattern = groupBy(items, patternFinder(names));
  const flat = byPattern.get(undefined) ?? [];
  const patterns = [...byPattern.keys()].filter((pattern) => pattern !== undefined);
  const indexed = [...groupBy(patterns, (pattern) => pattern.replace(/\d+/g, "*"))].flatMap(([general, alike]) => {
    const itemsOf = (pattern: string) => byPattern.get(pattern) ?? [];
    if (alike.length < MANY_STEMS) return alike.map((pattern) => indexedFamily(names, pattern, itemsOf(pattern)));
    const family = indexedFamily(names, general, alike.flatMap(itemsOf));
    const numbersIn = (item: number) => INDEXED.exec(names[item])?.[1].match(/\d+/g) ?? [];
    return { ...family, indicesOf: (item: number) => [...numbersIn(item), ...family.indicesOf(item)] };
  });
  const byWrapper = groupBy(flat, (item) => PYOMO_ROW.exec(names[item])?.[1]);
  const unindexed = [...byWrapper].flatMap(([wrapper, own]) => {
    if (wrapper === undefined) return flatFamilies((item) => names[item], own, roles);
    const inner = flatFamilies((item) => names[item].slice(wrapper.length, -1), own, roles);
    return inner.map((family) => ({ ...family, label: `${wrapper}${family.label}_` }));
  });
  return [...indexed, ...unindexed];
}

/** Gives an indexed name's pattern, such as `cap[*]`. A name mostly has that of the one before, which is quick to check. */
function patternFinder(names: readonly string[]): (item: number) => string | undefined {
  let last: { head: string; tail: string; pattern: string } | undefined;
  return (item) => {
    const name = names[item];
    if (last && name.startsWith(last.head) && name.endsWith(last.tail)) return last.pattern;
    const parts = OPENING_BRACKET.test(name) && INDEXED.exec(name);
    if (!parts) return undefined;
    const [, stem, open, , close, ending] = parts;
    const pattern = `${stem}${open}*${close}${ending.startsWith("#") ? "#*" : ending}`;
    last = { head: stem + open, tail: close + ending, pattern };
    return pattern;
  };
}

function indexedFamily(names: readonly string[], pattern: string, items: number[]): Family {
  const isPyomo = pattern.includes("(*)") && items.every((item) => !names[item].includes(","));
  // Pyomo writes its commas as underscores.
  const separator = isPyomo ? "_" : /,|\]\[|\)\(/;
  return {
    label: items.length === 1 ? names[items[0]] : pattern,
    stem: (PYOMO_ROW.exec(pattern)?.[2] ?? pattern).split(OPENING_BRACKET)[0],
    items,
    indicesOf: (item) => INDEXED.exec(names[item])?.[3].split(separator) ?? [],
  };
}
