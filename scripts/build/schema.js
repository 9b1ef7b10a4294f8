import { writeFileSync } from "node:fs";
import { tsImport } from "tsx/esm/api";

/** The JSON Schema of scenarios, for editors. */
export async function buildSchema() {
  const { scenarioJsonSchema } = await tsImport("../../src/scenario/schema.ts", import.meta.url);
  writeFileSync("build/schema.json", `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
}
