import { groupBy } from "../model/components";
import type { ViewNode } from "../protocol";
import {
  sameMember,
  type ConflictMember,
  type CoverMember,
  type Member,
  type RelaxableMember,
  type Report,
  type ReportedConflict,
} from "./report";
import { changeOf, count, factorOf, familyOf, nameOf, plain, reasonOf, statementOf } from "./wording";

/** One line of the answer. The Conflicts view, the terminal and the Markdown report all show this tree. */
export interface SummaryNode {
  kind: ViewNode["kind"];
  label: string;
  detail?: string;
  member?: RelaxableMember;
  children?: SummaryNode[];
}

const FAMILY_SIZE = 3;

/** The report as a tree, with at most `most` lines in any list of alternatives or of a conflict's members. */
export function summarise(report: Report, most: number): SummaryNode[] {
  const { cover, conflicts, otherCovers = [] } = report;
  const capped = <Item>(items: readonly Item[], toNode: (item: Item) => SummaryNode): SummaryNode[] => {
    if (items.length <= most + 1) return items.map(toNode);
    return [
      ...items.slice(0, most).map(toNode),
      { kind: "more", label: `... and ${(items.length - most).toLocaleString("en-US")} more` },
    ];
  };

  const conflictNode = (conflict: ReportedConflict, first?: Member): SummaryNode => {
    const isFirst = (member: Member) => Number(first !== undefined && sameMember(member, first));
    const members = conflict.members.toSorted((a, b) => isFirst(b) - isFirst(a));
    const width = members.slice(0, most + 1).reduce((widest, member) => Math.max(widest, factorOf(member).length), 0);
    const labelOf = (member: ConflictMember) => statementOf(member, factorOf(member).padStart(width));
    return {
      kind: "conflict",
      label: reasonOf(conflict),
      detail: conflict.irreducible ? undefined : "(some may not be needed)",
      children: capped(members, (member) => ({ kind: "member", label: labelOf(member), member })),
    };
  };

  const coverNode = (member: CoverMember): SummaryNode => {
    const { alternatives = [], conflict } = member;
    const change = changeOf(member);
    const children: SummaryNode[] = [
      { kind: "change", label: change ? `Relax it ${change}, or drop it` : "Drop it", member },
    ];
    if (alternatives.length > 0) {
      children.push({
        kind: "alternatives",
        label:
          alternatives.length === 1
            ? "Changing this one instead also works"
            : "Changing one of these instead also works",
        detail: member.alternativesComplete ? undefined : "(there may be more)",
        children: capped(alternatives, (other) => ({
          kind: "alternative",
          label: nameOf(other),
          detail: changeOf(other),
          member: other,
        })),
      });
    }
    if (conflict !== undefined) children.push(conflictNode(conflicts[conflict], member));
    return { kind: "cover", label: nameOf(member), detail: plain(member.text), member, children };
  };

  if (!cover) return conflicts.map((conflict) => conflictNode(conflict));
  const families = groupBy(cover.members, (member) => `${member.kind} ${familyOf(member.name) ?? member.name}`);
  const nodes = [...families.values()].flatMap((members): SummaryNode[] => {
    const [{ kind, name }] = members;
    if (members.length < FAMILY_SIZE) return members.map(coverNode);
    const detail = count(members.length, kind === "row" ? "row" : `${kind} bound`);
    return [{ kind: "family", label: plain(familyOf(name) ?? name), detail, children: members.map(coverNode) }];
  });
  const explained = new Set(cover.members.map(({ conflict }) => conflict));
  nodes.push(...conflicts.flatMap((conflict, position) => (explained.has(position) ? [] : conflictNode(conflict))));
  if (otherCovers.length === 0) return nodes;
  const others = otherCovers.map((members): SummaryNode => ({ kind: "more", label: members.map(nameOf).join(", ") }));
  return [...nodes, { kind: "covers", label: "Other sets of changes that do as well", children: others }];
}
