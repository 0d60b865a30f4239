// As much of VS Code as the choice of an interpreter needs. The variables WORKSPACE and SELECTED_PYTHON are its state.
const { WORKSPACE, SELECTED_PYTHON } = process.env;

const environments = {
  getActiveEnvironmentPath: () => ({}),
  resolveEnvironment: async () => ({ executable: { uri: { fsPath: SELECTED_PYTHON } } }),
  getEnvironmentVariables: () => process.env,
};

export const workspace = {
  getWorkspaceFolder: () => ({ uri: { fsPath: WORKSPACE } }),
  getConfiguration: () => new Map(),
};

export const extensions = {
  getExtension: () => (SELECTED_PYTHON ? { activate: async () => ({ environments }) } : undefined),
};
