import { writeFileSync } from "node:fs";
import { importSource } from "./bundle.js";

/** The JSON Schema of scenarios, for editors. */
export async function buildSchema() {
  const { scenarioJsonSchema } = await importSource("src/scenario/schema.ts");
  writeFileSync("build/schema.json", `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
}
