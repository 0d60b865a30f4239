import { read } from "../../server/src/formats/read";
import { bindingMembers, idOf, without } from "../../server/src/model/members";
import { relaxation } from "../../server/src/model/model";
import { submodelAround } from "../../server/src/model/submodel";
import { verdictOnModel } from "./referee";

/** Every cover of the least weight, found by trying all sets of members, lightest first. */
export function minimumCovers(model, weights, isFeasible = (rest) => verdictOnModel(rest) === "feasible") {
  const members = bindingMembers(model).filter((member) => weights[member] < Infinity);
  if (!isFeasible(without(model, members))) return { weight: Infinity, covers: [] };
  const sets = members.reduce(
    (all, member) => [
      ...all,
      ...all.map(({ set, weight }) => ({ set: [...set, member], weight: weight + weights[member] })),
    ],
    [{ set: [], weight: 0 }],
  );
  const found = [];
  for (const { set, weight } of sets.sort((a, b) => a.weight - b.weight)) {
    if (found.length > 0 && weight > found[0].weight + 1e-9) break;
    if (isFeasible(without(model, set))) found.push({ set, weight });
  }
  return { weight: found[0].weight, covers: found.map(({ set }) => set) };
}

/** HiGHS's verdicts on a reported conflict: on the whole, and on each part that lacks one member. */
export function judgeConflict(
  text,
  { members, needsIntegrality },
  { isGiven = () => false, judge = verdictOnModel } = {},
) {
  const { model } = read(text);
  const ids = members.map((member) => idOf(model, member));
  const part = submodelAround(needsIntegrality ? model : relaxation(model), ids);
  const listed = ids.map(part.fromParent);
  const others = bindingMembers(part.model).filter(
    (member) =>
      !listed.includes(member) &&
      !(needsIntegrality && member >= part.model.rowCount && isGiven(part.toParent(member))),
  );
  return {
    whole: judge(without(part.model, others)),
    parts: listed.map((member) => judge(without(part.model, [...others, member]))),
  };
}
