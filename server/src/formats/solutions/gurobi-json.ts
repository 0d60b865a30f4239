import { entryOf, exact } from "./digits";
import { itemsOf, memberOf, scalarOf, type Json } from "./located-json";
import { noSolution, refusal } from "./problems";
import type { Listing } from "./solution";

const FORMAT = "Gurobi JSON";

export function readGurobiJson(root: Json): Listing | undefined {
  const info = memberOf(root, /^SolutionInfo$/);
  if (!info) return undefined;
  const variables = itemsOf(memberOf(root, /^Vars$/));
  const entries = variables.flatMap((variable) => {
    const tags = memberOf(variable, /^VTag$/);
    const name = scalarOf(memberOf(variable, /^VarName$/) ?? (tags?.kind === "array" ? tags.items[0] : tags));
    const value = scalarOf(memberOf(variable, /^X$/));
    return name === undefined || value === undefined ? [] : entryOf(name, value, variable.line, exact);
  });
  const hasObjective = memberOf(info, /^ObjN?Val$/) !== undefined;
  if (scalarOf(memberOf(info, /^SolCount$/)) === "0" || (entries.length === 0 && !hasObjective)) {
    return refusal(FORMAT, noSolution("Gurobi", `status ${scalarOf(memberOf(info, /^Status$/)) ?? "?"}`, info.line));
  }
  // Once any variable has a tag, those without one are left out, whatever their values.
  const isTagged = variables.some((variable) => memberOf(variable, /^VTag$/));
  const isAllRead = entries.length === variables.length;
  const omitsZeros = !isTagged && isAllRead && entries.every(({ number }) => number?.value !== 0);
  return { format: FORMAT, entries, omitsZeros };
}
