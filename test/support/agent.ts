import assert from "node:assert/strict";
import { resolve } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

const MOST_CHARACTERS = 6000;

/** The SDK's own client, on a server that is started in this way. Every answer is held to the limit. */
export async function connectAgent({
  command = process.execPath,
  args = [resolve("dist/cli.js"), "--mcp"],
  ...where
} = {}) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command, args, ...where }));
  // Once it has the list, the client checks structured content against each tool's schema.
  const { tools } = await client.listTools();

  async function call(name, input, options = {}) {
    const { content, structuredContent, isError } = await client.callTool(
      { name, arguments: input },
      undefined,
      options,
    );
    const [{ text }] = content;
    assert.ok(text.length <= MOST_CHARACTERS, `The answer has ${text.length} characters.`);
    if (!isError) assert.equal(structuredContent.text, text);
    return { ...structuredContent, text, isError: isError ?? false };
  }
  return { client, tools, call };
}
