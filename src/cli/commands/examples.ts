import { exampleNamed, EXAMPLES } from "../../scenario/examples.js";
import { columns, print } from "../terminal.js";

/** `ionwave examples`. */
export function examples(name: string | undefined, flags: { json?: boolean }): void {
  if (name !== undefined) {
    const example = exampleNamed(name);
    process.stdout.write(flags.json ? `${JSON.stringify(example)}\n` : example.text);
  } else if (flags.json) {
    print([JSON.stringify(EXAMPLES, ["name", "title", "description"])]);
  } else {
    const list = columns(
      EXAMPLES.map((example) => [example.name, example.description]),
      "",
    );
    print([...list, "", "Save one with: ionwave examples NAME > scenario.toml"]);
  }
}
