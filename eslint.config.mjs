import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import ts from "typescript-eslint";

const SOLVER_PACKAGES = ["highs", "glpk.js", "glpk.js/*"];
const LSP_PACKAGES = ["vscode", "vscode-*", "vscode-*/*"];
const TERMINAL_PACKAGES = ["commander", "picocolors", "wrap-ansi"];
const MCP_PACKAGES = ["@modelcontextprotocol/*", "zod"];
const FOLDERS = [
  "model",
  "formats",
  "families",
  "sources",
  "maps",
  "recording",
  "solvers",
  "engine",
  "presentation",
  "statements",
  "facts",
  "suspects",
  "stories",
  "comparison",
  "unbounded",
  "conditioning",
  "analysis",
  "features",
  "lsp",
  "cli",
  "mcp",
];

/** Lets a folder of the server import only the named folders, and none of the listed packages. */
const layer = (folder, allowed, packages) => ({
  files: [`server/src/${folder}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${FOLDERS.filter((other) => other !== folder && !allowed.includes(other)).join("|")})/`,
            message: `${folder} may not know this folder. See docs/architecture.md.`,
          },
          { group: packages, message: `${folder} may not know this package. See docs/architecture.md.` },
        ],
      },
    ],
  },
});

/** The rooms of the engine, lowest first. Each may import only those before it, and none the files that sit above them all. */
const ENGINE_ROOMS = ["run", "evidence", "oracle", "linear", "integer", "isolate", "hitting", "cover", "explain"];
const engineZones = ENGINE_ROOMS.map((room, level) => ({
  target: `server/src/engine/${room}`,
  from: "server/src/engine",
  except: ENGINE_ROOMS.slice(0, level + 1),
  message: "This is higher up in the engine. See docs/architecture.md.",
}));

const IMPORT_SETTINGS = {
  "import-x/extensions": [".ts"],
  "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"] })],
};

const ALL_PACKAGES = [...SOLVER_PACKAGES, ...LSP_PACKAGES, ...TERMINAL_PACKAGES, ...MCP_PACKAGES];

export default defineConfig(
  { ignores: ["dist", ".bench", ".vscode-test", ".venvs"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { process: "readonly", console: "readonly" } } },
  {
    files: ["client/{src,panel}/**", "server/src/**"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
      eqeqeq: "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: "VariableDeclarator[id.type='ArrayPattern'] > ArrayExpression:not(:has(> SpreadElement))",
          message: "Declare one thing at a time.",
        },
      ],
    },
  },
  {
    files: ["server/src/engine/**"],
    plugins: { "import-x": importX },
    settings: IMPORT_SETTINGS,
    rules: {
      "import-x/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones: engineZones }],
    },
  },
  {
    files: ["client/{src,panel}/**", "server/src/**"],
    plugins: { "import-x": importX },
    settings: IMPORT_SETTINGS,
    rules: { "import-x/no-cycle": ["error", { includeTypes: true, ignoreExternal: true }] },
  },
  layer("model", [], ALL_PACKAGES),
  layer("formats", ["model"], ALL_PACKAGES),
  layer("families", ["model"], ALL_PACKAGES),
  layer("stories", ["model"], ALL_PACKAGES),
  layer("comparison", ["model", "families"], ALL_PACKAGES),
  layer("sources", ["model", "families", "formats"], ALL_PACKAGES),
  layer("maps", ["model", "families"], ALL_PACKAGES),
  layer("recording", [], ALL_PACKAGES),
  layer("solvers", ["model"], [...LSP_PACKAGES, ...TERMINAL_PACKAGES]),
  layer("engine", ["model", "solvers"], ALL_PACKAGES),
  layer("facts", ["model", "families"], ALL_PACKAGES),
  layer("unbounded", ["model", "families", "engine"], ALL_PACKAGES),
  layer("conditioning", ["model", "families", "facts"], ALL_PACKAGES),
  layer(
    "presentation",
    ["model", "families", "facts", "stories", "comparison", "unbounded", "conditioning"],
    ALL_PACKAGES,
  ),
  layer("statements", ["model", "families"], ALL_PACKAGES),
  { ...layer("statements", ["model", "engine"], ALL_PACKAGES), files: ["server/src/statements/trials.ts"] },
  layer("suspects", ["model", "families", "facts", "statements", "comparison"], ALL_PACKAGES),
  layer(
    "analysis",
    [
      "model",
      "formats",
      "families",
      "solvers",
      "engine",
      "presentation",
      "statements",
      "facts",
      "suspects",
      "stories",
      "comparison",
      "unbounded",
      "conditioning",
      "sources",
      "maps",
      "recording",
    ],
    ALL_PACKAGES,
  ),
  layer(
    "features",
    ["model", "formats", "families", "presentation", "analysis"],
    [...SOLVER_PACKAGES, ...TERMINAL_PACKAGES, "vscode-languageserver/node"],
  ),
  layer(
    "lsp",
    ["model", "formats", "families", "presentation", "analysis", "sources", "maps", "features"],
    [...SOLVER_PACKAGES, ...TERMINAL_PACKAGES],
  ),
  layer(
    "cli",
    ["model", "formats", "presentation", "analysis", "recording"],
    [...SOLVER_PACKAGES, ...LSP_PACKAGES, ...MCP_PACKAGES],
  ),
  layer(
    "mcp",
    ["model", "formats", "families", "facts", "statements", "presentation", "analysis"],
    [...SOLVER_PACKAGES, ...LSP_PACKAGES, ...TERMINAL_PACKAGES],
  ),
  {
    files: ["client/{src,panel}/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "server/src/(?!(protocol|formats/detect|recording/(recorder|stopping|libraries))$)",
              message:
                "The client knows only the protocol, how to tell a model or a script, and how to start and stop the recorder.",
            },
          ],
        },
      ],
    },
  },
);
