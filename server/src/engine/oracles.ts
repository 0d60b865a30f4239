import { isDiscrete, type Model } from "../model/model";
import type { Context } from "./context";
import { MixedOracle } from "./integer/mixed-oracle";
import { LinearOracle } from "./linear/linear-oracle";
import type { Oracle } from "./oracle";

export const oracleFor = (context: Context, model: Model, nodes?: number): Oracle =>
  isDiscrete(model) ? new MixedOracle(context, model, { nodes }) : new LinearOracle(context, model);
