import { bindingMembers, isRow, type MemberId } from "../model/members";
import { relaxation, type Model } from "../model/model";
import { brokenMembers } from "../model/point";
import { submodelAround } from "../model/submodel";
import { PROTECTED, type Weights } from "../model/weights";
import type { Steps } from "./cover/branch-and-cut";
import type { Context } from "./context";
import { isCircuit } from "./linear/circuit";
import type { Conflict } from "./oracle";
import { oracleFor } from "./oracles";
import { alsoNeeded } from "./rotation";

/** A conflict that a filter works on. It is true at every moment, so the work may stop anywhere. */
export interface Shrinking {
  conflict: Conflict;
}

/**
 * The deletion filter: removes members while the rest still conflict, rows first, and in runs that grow while they
 * succeed. A conflict that needs integrality takes protected bounds as given. Bounds outside the conflict that
 * `mayJoin` allows may stand in for its rows.
 */
export function* shrink(
  context: Context,
  model: Model,
  weights: Weights,
  state: Shrinking,
  mayJoin?: (bound: MemberId) => boolean,
): Steps {
  const isPlainlyIrreducible = () => state.conflict.proof !== undefined && isCircuit(model, state.conflict.members);
  if (!mayJoin && isPlainlyIrreducible()) {
    state.conflict = { ...state.conflict, isIrreducible: true };
    return;
  }
  const needed = new Set<MemberId>();
  const unsure = new Set<MemberId>();
  let run = state.conflict.isRough ? state.conflict.members.length >> 1 : 1;
  const takesGiven = state.conflict.members.some((member) => isRow(model, member) || weights[member] !== PROTECTED);

  // The model under test is cut down anew whenever the conflict has halved, or has turned out to need no integrality.
  for (let isDone = false; !isDone;) {
    const { members, proof } = state.conflict;
    const part = submodelAround(model, members);
    const local = proof ? relaxation(part.model) : part.model;
    using oracle = oracleFor(context, local);
    const isGiven = (member: MemberId) =>
      !proof && takesGiven && !isRow(model, member) && weights[member] === PROTECTED;
    const candidates = bindingMembers(local).filter((member) => !isGiven(part.toParent(member)));
    const listed = new Set(members);
    let kept = new Set(
      candidates.filter(
        (member) =>
          (!isRow(local, member) && mayJoin?.(part.toParent(member)) === true) || listed.has(part.toParent(member)),
      ),
    );
    if (!proof) state.conflict = { ...state.conflict, members: members.filter((member) => !isGiven(member)) };
    const isOpen = (member: MemberId) => !needed.has(part.toParent(member)) && !unsure.has(part.toParent(member));
    let open = [...kept].filter(isOpen);

    while (open.length > 0 && state.conflict.members.length * 2 > members.length && !proof === !state.conflict.proof) {
      const rows = open.findIndex((member) => !isRow(local, member));
      const removed = new Set(open.slice(0, Math.min(run, rows > 0 ? rows : run)));
      const dropped = new Set(candidates.filter((member) => removed.has(member) || !kept.has(member)));
      const { point, conflicts } = oracle.check(dropped, !proof);
      const smaller = conflicts.reduce<Conflict | undefined>(
        (a, b) => (a && a.members.length <= b.members.length ? a : b),
        undefined,
      );
      if (smaller) {
        const found = new Set(smaller.members);
        const keepsBounds = mayJoin !== undefined && rows !== 0;
        kept = new Set([...kept].filter((member) => found.has(member) || (keepsBounds && !isRow(local, member))));
        const inParent = smaller.members.map(part.toParent);
        state.conflict = smaller.proof
          ? { members: inParent, proof: smaller.proof }
          : { members: inParent.filter((member) => !isGiven(member)) };
        run = proof ? 1 : 2 * removed.size;
      } else {
        const broken = point
          ? brokenMembers(local, point, context.options.tolerance).filter((member) => kept.has(member))
          : [];
        if (point && broken.length === 1) {
          const rotated = proof ? broken : alsoNeeded(local, kept, broken[0], point, context.options.tolerance);
          for (const member of rotated) needed.add(part.toParent(member));
        } else if (removed.size === 1) unsure.add(part.toParent(open[0]));
        else {
          // The members that the point breaks hold a needed one, so the others of the run are the better bet.
          const suspects = new Set(broken);
          open = [...[...removed].filter((member) => !suspects.has(member)), ...broken, ...open.slice(removed.size)];
          run = Math.ceil(removed.size / 2);
        }
      }
      open = open.filter((member) => kept.has(member) && isOpen(member));
      yield;
    }
    isDone = open.length === 0 && !proof === !state.conflict.proof;
    // What was needed with whole numbers is needed with fractions too, but the bounds that were given are new.
    if (!proof && state.conflict.proof) run = 1;
  }
  const isIrreducible = state.conflict.members.every((member) => needed.has(member)) || isPlainlyIrreducible();
  state.conflict = { ...state.conflict, isRough: false, isIrreducible };
}
