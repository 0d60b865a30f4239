import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readSolution } from "../../server/src/formats/solutions/read";
import pandas from "./pandas-plans.json";

const modelOf = (...columnNames) => ({ columnNames, rowNames: ["cap"] });
const lines = (...all) => `${all.join("\n")}\n`;

function outcomeOf(source, model) {
  const { values, unknown, problems } = readSolution(source, model);
  if (problems.length > 0) return problems.map(({ line, text }) => `${line ?? "-"}: ${text}`).join("\n");
  const given = Object.fromEntries(values.map(({ column, value }) => [model.columnNames[column], value]));
  return unknown.length > 0 ? { given, unknown: unknown.map(({ name }) => name) } : given;
}

describe(`files of pandas ${pandas.pandas}, from write-with-pandas.py`, () => {
  const SHIP = { Köln: [7.5, 0, 2], "New York": [1, 1250.25, 3] };
  const WRITERS = {
    Gurobi: (site, day) => `ship[${site.replace(" ", "_")},${day}]`,
    PuLP: (site, day) => `ship_('${site.replace(" ", "_")}',_${day})`,
    Pyomo: (site, day) => `ship(${site.replace(/\W/g, "_")}_${day})`,
    flat: (site, day) => `ship_${site.replace(" ", "_")}_${day}`,
  };
  test.each(Object.entries(pandas.files))("%s", (_, text) => {
    for (const nameOf of Object.values(WRITERS)) {
      const plan = Object.entries(SHIP).flatMap(([site, days]) => days.map((tons, k) => [nameOf(site, k + 1), tons]));
      const others = ["open_Köln", "open_New_York", "late_0", "late_1", "late_2", "late_3", "late_4", "late_5", "x"];
      expect(outcomeOf(text, modelOf(...others, ...plan.map(([name]) => name)))).toEqual(Object.fromEntries(plan));
    }
  });
});

describe("row numbers, keys and headings are not taken for a plan's values or indices", () => {
  const grid = ["a", "b"].flatMap((site) => [1, 2].map((day) => `go[${site},${day}]`));
  const model = modelOf("x[0]", "x[1]", "x[2]", "x[3]", "w", ...grid);
  const byRowNumber = (columns) =>
    JSON.stringify(Object.fromEntries(Object.entries(columns).map(([heading, cells]) => [heading, { ...cells }])));
  const PLAN = { "x[3]": 9, "x[1]": 6 };
  const [names, values] = [Object.keys(PLAN), Object.values(PLAN)];

  test.each([
    ["variable", "value"],
    ["Variable", "Wert"],
    ["vars", "plan"],
    ["VarName", "X"],
  ])("with the headings %s and %s, in each orient", (name, value) => {
    const columns = { [name]: names, [value]: values };
    const files = [
      byRowNumber(columns),
      byRowNumber({ index: [0, 1], ...columns }),
      byRowNumber({ ...columns, cost: [1, 2] }),
      JSON.stringify(columns),
      JSON.stringify({ columns: [0, 1], index: [name, value], data: [names, values] }),
      JSON.stringify({ ...names.map((own, k) => ({ [name]: own, [value]: values[k] })) }),
    ];
    expect(files.map((text) => outcomeOf(text, model))).toEqual(files.map(() => PLAN));
  });

  test.each([
    ["indices that are not the row numbers", byRowNumber({ t: [3, 1], x: values }), PLAN],
    ["the same in lists", JSON.stringify({ t: [3, 1], x: values }), PLAN],
    ["small values", lines(",variable,t,value", "0,x,1,2", "1,x,0,0"), { "x[1]": 2, "x[0]": 0 }],
    ["values that could be indices", lines(",x", "0,0", "1,2"), { "x[0]": 0, "x[1]": 2 }],
    [
      "a long table that could be a pivot on its side",
      byRowNumber({ variable: ["go", "go", "go"], site: ["a", "b", "b"], day: [2, 2, 1], value: [2, 0, 2] }),
      { "go[a,2]": 2, "go[b,2]": 0, "go[b,1]": 2 },
    ],
  ])("%s", (_, text, plan) => expect(outcomeOf(text, model)).toEqual(plan));

  test.each([
    [lines(",y,x", "X,4,5"), { y: 4, x: 5 }],
    ['{"y": {"X": 4}}', { y: 4 }],
    [lines("X,4"), { x: 4 }],
  ])("Gurobi's X is the variable x only where nothing else fits: %j", (text, plan) => {
    expect(outcomeOf(text, modelOf("x", "y"))).toEqual(plan);
  });

  test.each([
    byRowNumber({ variable: names }),
    byRowNumber({ variable: names, value: [null, null] }),
    JSON.stringify({ ...names }),
    JSON.stringify({ name: "variable", index: [0, 1], data: names }),
    lines(",variable", "0,x[3]", "1,x[1]"),
    lines(",variable,value", "0,x[3],", "1,x[1],"),
    '{"CPLEXSolution": {"header": {"problemName": "p"}, "variables": [{"name": "w"}]}}',
    '{"SolutionInfo": {"Status": 2, "ObjVal": 4}, "Vars": [{"VarName": "w", "Xn": [4]}]}',
  ])("names without values are refused: %j", (text) => {
    expect(readSolution(text, model).problems).not.toEqual([]);
  });
});

describe("tables", () => {
  const model = modelOf("make[a,1]", "make[a,2]", "make[b,1]", "make[b,2]", "use[a]", "use[b]");
  const MAKE = { "make[a,1]": 5, "make[a,2]": 1, "make[b,1]": 2, "make[b,2]": 0.5 };
  const all = Object.entries(MAKE);

  test.each([
    ["a pivot named in its corner", lines("make,1,2", "a,5,1", "b,2,0.5")],
    ["a pivot under a title", lines("Plan for make", "", "line;1;2", "a;5;1", "b;2;0,5")],
    ["a pivot with a column for the family", lines("variable,line,1,2", "make,a,5,1", "make,b,2,0.5")],
    ["merged cells", lines("line,day,make", "a,1,5", ",2,1", "b,1,2", ",2,0.5")],
    ["days that became fractions", lines("line,day,make", "a,1.0,5", "a,2.0,1", "b,1.0,2", "b,2.0,0.5")],
    ["costs and notes", lines("line,day,make,cost,note", "a,1,5,9,ok", "a,2,1,9,", "b,1,2,9,", "b,2,0.5,9,")],
    ["no header", lines("make,a,1,5", "make,a,2,1", "make,b,1,2", "make,b,2,0.5")],
    ["a title with a number", lines("Week,12,", "variable,value,price", ...all.map(([n, v]) => `"${n}",${v},3`))],
    ["capitals", lines(...all.map(([name, value]) => `"${name.toUpperCase()}",${value}`))],
    ["a printed frame", lines("  line day make", "0 a 1 5.0", "1 a 2 1.0", "2 b 1 2.0", "3 b 2 0.5")],
    ["a printed series", lines("a  1  5.0", "   2  1.0", "b  1  2.0", "   2  0.5")],
    ["printed attributes", lines("Variable X Obj", "-----------", ...all.map(([n, v]) => `${n} ${v} 7`))],
    [
      "records under a key",
      JSON.stringify({ make: [5, 1, 2, 0.5].map((n, k) => ({ l: "aabb"[k], d: 1 + (k % 2), n })) }),
    ],
  ])("%s", (_, text) => expect(outcomeOf(text, model)).toEqual(MAKE));

  test("families with more and fewer indices share a table", () => {
    const text = lines("variable,line,day,value", "use,b,,1", "make,a,2,4");
    expect(outcomeOf(text, model)).toEqual({ "use[b]": 1, "make[a,2]": 4 });
    const apart = lines("variable,line,day,value", "use,b,,1", "hire,,2,4");
    expect(outcomeOf(apart, modelOf("use[b]", "hire[2]"))).toEqual({ "use[b]": 1, "hire[2]": 4 });
  });

  test("each family may have a column, and one that is no family is told once", () => {
    const text = lines("t,buy,sell,stok", "1,1,2,3", "2,2,1,3");
    expect(outcomeOf(text, modelOf("buy_1", "buy_2", "sell_1", "sell_2", "stock_1", "stock_2"))).toEqual({
      given: { buy_1: 1, buy_2: 2, sell_1: 2, sell_2: 1 },
      unknown: ["stok"],
    });
  });

  test.each([
    [lines("line,day,make", "c,1,4", "a,1,5"), "make[c,1]"],
    [lines("make,1", "c,4", "a,5"), "make[c,1]"],
    [lines("name,value", "mke,4", '"make[a,1]",5'), "mke"],
    [lines("mke,0", '"make[a,1]",5'), "mke"],
    [lines('mke,"make[a,1]"', "4,5"), "mke"],
  ])("a name that the model lacks is told, even on the first line (%#)", (text, name) => {
    expect(outcomeOf(text, model)).toEqual({ given: { "make[a,1]": 5 }, unknown: [name] });
  });

  test("a family that the file does not name is assumed only if no other fits, and that is said", () => {
    const text = lines("line,value", "a,1", "b,0");
    expect(readSolution(text, model).assumption).toContain("taken for those of 'use'");
    expect(readSolution(text.replace("value", "use"), model).assumption).toBeUndefined();
    expect(outcomeOf(text, modelOf("use[a]", "use[b]", "shut[a]", "shut[b]"))).toContain(
      "2: This table fits the model in two ways: 1 could be the value of 'use[a]' or of 'shut[a]'.",
    );
  });

  test("a square pivot is refused unless both ways agree, but columns state their order", () => {
    const square = modelOf("go[a,a]", "go[a,b]", "go[b,a]", "go[b,b]");
    expect(outcomeOf(lines("go,a,b", "a,0,1", "b,2,0"), square)).toContain("fits the model in two ways");
    expect(outcomeOf(lines("go,a,b", "a,0,1", "b,1,0"), square)).toMatchObject({ "go[a,b]": 1, "go[b,a]": 1 });
    expect(outcomeOf(lines("from,to,go", "a,b,1", "b,a,2"), square)).toEqual({ "go[a,b]": 1, "go[b,a]": 2 });
  });

  test("a large table of zeros and ones is not taken for its own indices", () => {
    const upTo = (count) => Array.from({ length: count }, (_, k) => k);
    const bit = (i, j, k) => Number((i * 7 + j * 3 + k) % 5 === 0);
    const keys = upTo(20).flatMap((i) => upTo(9).map((j) => [i, j]));
    const plan = keys.flatMap(([i, j]) => upTo(60).map((k) => [`x_${i}_${j}_${k}`, bit(i, j, k)]));
    const cube = modelOf(...plan.map(([name]) => name));
    const pivot = [["i", "j", ...upTo(60)], ...keys.map(([i, j]) => [i, j, ...upTo(60).map((k) => bit(i, j, k))])];
    const long = plan.map(([name, value], row) => [row, ...name.split("_").slice(1), value]);
    expect(outcomeOf(lines(...pivot), cube)).toEqual(Object.fromEntries(plan));
    expect(outcomeOf(lines(",i,j,k,x", ...long), cube)).toEqual(Object.fromEntries(plan));
  });

  test.each([
    lines("id,price", "0,5", "1,7"),
    lines(",name,value", "0,apples,5", "1,pears,7"),
    lines("id,age,height", "0,30,170", "1,40,180"),
  ])("numbered rows do not make a plan of any table (%#)", (text) => {
    expect(outcomeOf(text, modelOf("x_0", "x_1"))).toContain("No name in this file is a variable");
  });

  test.each([
    lines("name,lb,ub", "x,0,9"),
    '{"duals": {"x": 3}}',
    '{"objective": [{"name": "x", "value": 3}], "n": 1}',
  ])("bounds, duals and coefficients are no values (%#)", (text) =>
    expect(outcomeOf(text, modelOf("x"))).toMatch(/do not look like a plan's|No name|gives no values/),
  );
});

describe("names whose letters differ", () => {
  test.each([
    ["Ship[Bonn]", "ship(Bonn)"],
    ["ship[Köln]", "ship(K_ln)"],
    ["ship[Köln]", "ship(K__ln)"],
    ["SHIP[KÖLN]", "ship(K_ln)"],
    ["ship[K_ln]", "ship[Köln]"],
    ["ship[Ko\u0308ln]", "ship[Köln]"],
    ["ship[Koln]", "ship[Köln]"],
    ["SHIP[GIESSEN]", "ship[Gießen]"],
    ["ship[北京]", "ship(__)"],
  ])("%s finds %s", (name, column) => {
    expect(outcomeOf(`${name},4`, modelOf("ship(Kiel)", column))).toEqual({ [column]: 4 });
  });

  test.each([
    ["ab", ["Ab", "aB"]],
    ["ship[北京]", ["ship[上海]"]],
    ["ship[Köln]", ["ship[Käln]"]],
    ["ship[K_ln]", ["ship[Käln]", "ship[Köln]"]],
  ])("%s is none of %j", (name, columns) => {
    expect(outcomeOf(`y,1\n${name},4`, modelOf("y", ...columns))).toEqual({ given: { y: 1 }, unknown: [name] });
  });

  test("letter case counts where the model has both", () => {
    expect(outcomeOf("X,1\nx,2", modelOf("x", "X"))).toEqual({ X: 1, x: 2 });
  });
});

describe("a long file", () => {
  const upTo = (count, line) => Array.from({ length: count }, (_, k) => line(k));
  const sales = upTo(60_000, (k) => `${k},customer ${k},2024-01-01,${k % 97}.5`).join("\n");

  test("that is no plan is refused by its first rows, whatever follows them", () => {
    const refusal = "No name in the first rows of this file is a variable of the model.";
    expect(outcomeOf(`id,who,day,sum\n${sales}\n"never closed`, modelOf("x_0", "x_1"))).toContain(refusal);
    const records = JSON.stringify(upTo(60_000, (k) => ({ id: k, who: `customer ${k}`, sum: 5 })));
    expect(outcomeOf(`${records} broken`, modelOf("x_0", "x_1"))).toContain("No name in a sample of this file");
  });

  test("that is a plan is read to its end", () => {
    const names = upTo(50_000, (k) => `stock_of_the_warehouse[${k}]`);
    const columns = { value: upTo(50_000, () => 1.0000000000001), name: names };
    for (const text of [names.map((name) => `${name},1`).join("\n"), JSON.stringify(columns)]) {
      expect(readSolution(text, { columnNames: names, rowNames: [] }).values).toHaveLength(names.length);
    }
  });

  test("that unzips beyond the limit is called a plan", () => {
    const member = gzipSync(Buffer.alloc(1 << 20, " "));
    expect(outcomeOf(Buffer.concat(Array(401).fill(member)), modelOf("x"))).toContain("The plan is larger than 400 MB");
  });
});
