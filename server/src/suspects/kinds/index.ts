import type { Kind } from "../hypothesis";
import { direction } from "./direction";
import { emptyRows } from "./empty-rows";
import { equality } from "./equality";
import { missingTerm } from "./missing-term";
import { notFree } from "./not-free";
import { oddNumber } from "./odd-number";
import { oddSlice } from "./odd-slice";
import { oddTerms } from "./odd-terms";
import { scale } from "./scale";
import { severalFamilies } from "./several-families";
import { swappedBounds } from "./swapped-bounds";
import { wholeFamily } from "./whole-family";
import { wrongFactor } from "./wrong-factor";
import { wrongSign } from "./wrong-sign";
import { wrongType } from "./wrong-type";
import { zeroLimits } from "./zero-limits";

/** The kinds of slip that take no weighing of numbers to see. */
export const GLARING_KINDS: Kind[] = [emptyRows, swappedBounds, zeroLimits];

/** The other kinds that show in the text, given one conflict. */
export const PLAIN_KINDS: Kind[] = [direction, equality, notFree, wrongType, wrongSign, oddNumber, oddSlice, oddTerms];

/** The same in two stages, for a model so large that listing the edits of whole families takes seconds. */
export const PLAIN_KINDS_IN_TURN: Kind[][] = [[oddNumber], PLAIN_KINDS.filter((kind) => kind !== oddNumber)];

/** The kinds that need to know which families are enough to drop. */
export const FAMILY_KINDS: Kind[] = [wholeFamily, missingTerm, wrongFactor, scale, severalFamilies];
