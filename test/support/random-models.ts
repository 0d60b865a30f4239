import fc from "fast-check";

export const SEED = 1996;

export const upTo = (count) => [...Array(count).keys()];

const small = fc.integer({ min: -6, max: 6 });
const sides = (oneSided) =>
  fc
    .tuple(small, fc.integer({ min: 0, max: 4 }), fc.constantFrom(...oneSided, "range", "equal"))
    .map(([side, width, kind]) => ({
      lower: kind === "upper" || kind === "free" ? -Infinity : kind === "default" ? 0 : side,
      upper: { upper: side, range: side + width, equal: side }[kind] ?? Infinity,
    }));

/** Small models with equalities, ranges and free variables. With `integers`, some variables are whole. */
export const models = ({
  rows = 6,
  columns = 3,
  integers = false,
  coefficient = fc.integer({ min: -3, max: 3 }),
} = {}) =>
  fc.integer({ min: 1, max: columns }).chain((width) =>
    fc.record({
      columns: fc
        .array(
          fc.record({
            sides: sides(["default", "default", "lower", "upper", "free"]),
            integer: integers ? fc.boolean() : fc.constant(false),
          }),
          { minLength: width, maxLength: width },
        )
        .map((all) => all.map(({ sides, integer }, j) => ({ name: `x${j}`, ...sides, integer }))),
      rows: fc
        .array(
          fc.record({
            sides: sides(["lower", "upper", "lower", "upper"]),
            terms: fc.array(coefficient, { minLength: width, maxLength: width }),
          }),
          { minLength: 2, maxLength: rows, size: "max" },
        )
        .map((all) => all.map(({ sides, terms }, i) => ({ name: `r${i}`, ...sides, terms }))),
    }),
  );

const sumOf = ({ terms }, columns, glue) =>
  terms.map((value, j) => `${value < 0 ? "-" : "+"}${glue}${Math.abs(value)}${glue}${columns[j].name}`).join(glue);
const isRange = ({ lower, upper }) => lower > -Infinity && upper < Infinity && lower !== upper;
const compare = (body, { lower, upper }, infinity) => {
  const spell = (value) => (Number.isFinite(value) ? value : (value < 0 ? "-" : "+") + infinity);
  if (lower === upper) return `${body} = ${lower}`;
  if (upper === Infinity) return `${body} >= ${spell(lower)}`;
  return `${spell(lower)} <= ${body} <= ${upper}`;
};
const compareRow = (body, row) => (row.lower === -Infinity ? `${body} <= ${row.upper}` : compare(body, row, ""));
const isDefault = ({ lower, upper }) => lower === 0 && upper === Infinity;
const integersOf = (columns) => columns.filter(({ integer }) => integer).map(({ name }) => name);

function writeLp({ rows, columns }, glue, between) {
  const bounds = columns
    .filter((column) => !isDefault(column))
    .map((column) => ` ${compare(column.name, column, "inf")}`);
  const section = (header, lines) => (lines.length > 0 ? [header, ...lines] : []);
  return [
    "Minimize",
    ` cost: ${columns.map(({ name }) => name).join(" + ")}`,
    "Subject To",
    rows.map((row) => ` ${row.name}: ${compareRow(sumOf(row, columns, glue), row)}`).join(between),
    ...section("Bounds", bounds),
    ...section("Generals", integersOf(columns)),
    "End\n",
  ].join("\n");
}

function writeLpSolve({ rows, columns }) {
  return [
    `min: ${columns.map(({ name }) => name).join(" + ")};`,
    ...rows.map((row) => `${row.name}: ${compareRow(sumOf(row, columns, " "), row)};`),
    ...columns.filter((column) => !isDefault(column)).map((column) => `${compare(column.name, column, "1e30")};`),
    ...(integersOf(columns).length > 0 ? [`int ${integersOf(columns).join(", ")};`] : []),
    "",
  ].join("\n");
}

function writeMps({ rows, columns }, isFixed) {
  const line = (...fields) =>
    isFixed
      ? ` ${fields.map((field, f) => (f === 3 || f === 5 ? `${field}`.padStart(12) : field.padEnd(f === 0 ? 2 : 8)) + ["", " ", " ", "  ", " ", ""][f]).join(" ")}`.trimEnd()
      : ` ${fields.filter((field) => field !== "").join(" ")}`;
  const pairs = (name, entries) =>
    entries.flatMap((entry, k) => (k % 2 === 0 ? line("", name, ...entry, ...(entries[k + 1] ?? [])) : []));
  const typeOf = ({ lower, upper }, i) =>
    lower === upper ? "E" : isRange({ lower, upper }) ? "GLE"[i % 3] : lower > -Infinity ? "G" : "L";
  const marked = (lines) => [
    line("", "M", "'MARKER'", "", "'INTORG'"),
    ...lines,
    line("", "M", "'MARKER'", "", "'INTEND'"),
  ];
  const rhs = rows
    .map((row, i) => [row.name, typeOf(row, i) === "L" ? row.upper : row.lower])
    .filter(([, value]) => value !== 0);
  const ranges = rows.filter(isRange).map(({ name, lower, upper }) => [name, upper - lower]);
  const bounds = columns.flatMap(({ name, lower, upper, integer }) => {
    if (lower === upper) return [line("FX", "BND", name, lower)];
    const low =
      lower === -Infinity
        ? [line("MI", "BND", name)]
        : lower !== 0 || upper < 0
          ? [line("LO", "BND", name, lower)]
          : [];
    return [
      ...low,
      ...(upper < Infinity ? [line("UP", "BND", name, upper)] : integer ? [line("PL", "BND", name)] : []),
    ];
  });
  const section = (header, lines) => (lines.length > 0 ? [header, ...lines] : []);
  return [
    "NAME          RANDOM",
    "ROWS",
    line("N", "COST"),
    ...rows.map((row, i) => line(typeOf(row, i), row.name)),
    "COLUMNS",
    ...columns.flatMap(({ name, integer }, j) => {
      const entries = rows.map((row) => [row.name, row.terms[j]]).filter(([, value]) => value !== 0);
      const lines = pairs(name, entries.length > 0 ? entries : [["COST", 1]]);
      return integer ? marked(lines) : lines;
    }),
    "RHS",
    ...pairs("RHS", rhs),
    ...section("RANGES", pairs("RNG", ranges)),
    ...section("BOUNDS", bounds),
    "ENDATA\n",
  ].join("\n");
}

export const DIALECTS = {
  lp: (model) => writeLp(model, " ", "\n"),
  "lp, typed tight on one line": (model) => writeLp(model, "", " "),
  "lp, a term on each line, with CRLF": (model) =>
    writeLp(model, " ", "\n")
      .replace(/ (?=[-+] )/g, "\n ")
      .replaceAll("\n", "\r\n"),
  lpsolve: writeLpSolve,
  "fixed mps": (model) => writeMps(model, true),
  "free mps": (model) => writeMps(model, false),
};

/** The model in the shape that `shapeOf` gives a reading. */
export const expectedShape = ({ rows, columns }) => ({
  rows: rows.map(({ lower, upper, terms }) => ({
    lower,
    upper,
    terms: Object.fromEntries(terms.flatMap((value, j) => (value === 0 ? [] : [[columns[j].name, value]]))),
  })),
  columns: Object.fromEntries(
    columns.map(({ name, lower, upper, integer }) => [name, `${lower}..${upper}${integer ? " integer" : ""}`]),
  ),
});

/** Adds rows that hold each integer of a model within a range, so that a referee can try each value. */
export const integersWithin =
  (most) =>
  ({ rows, columns }) => ({
    columns,
    rows: [
      ...rows,
      ...columns.flatMap(({ integer }, j) =>
        integer ? [{ name: `box${j}`, lower: -most, upper: most, terms: columns.map((_, k) => Number(j === k)) }] : [],
      ),
    ],
  });
