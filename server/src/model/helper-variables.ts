/** PuLP writes an empty sum as this variable. */
export const PULP_DUMMY = "__dummy";

/** Pyomo writes a constant as a multiple of this variable. It is fixed at 1, and is in no results. */
export const PYOMO_CONSTANT = "ONE_VAR_CONSTANT";

/** Variables that Pyomo, PuLP and Gurobi add to carry a constant. They are not the modeller's. */
export const HELPERS = [PYOMO_CONSTANT, PULP_DUMMY, "Constant"];
