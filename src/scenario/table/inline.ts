import { badValue } from "../../errors.js";
import { perAxis } from "../../grid/grid.js";
import { constantOf, constantScope } from "../constant.js";
import type { NamedFile } from "../files.js";
import type { CrossSectionFile } from "../laboratory-types.js";
import type { ProfileFile } from "../profiles.js";
import type { PlainInput } from "../types.js";
import { crossSectionFromFile } from "./cross-section.js";
import { measurementFromTable } from "./measurement.js";
import { profileFromTable } from "./profile.js";

/** How one of a scenario's files is read. */
export interface FileReader {
  /** All that the result depends on, beside the bytes. */
  request: unknown;
  /** What takes the place of the table that names the file. */
  read(bytes: Uint8Array, onNotice?: (notice: string) => void): object;
}

export function readerOf({ path, key, file }: NamedFile, input: PlainInput): FileReader {
  const { plasma, profiles = {}, collisions = [] } = input;
  if (path[0] === "collisions") {
    if (!plasma) {
      throw badValue(`${key}.file`, file, "it needs a [plasma] table, for its units. Add one.");
    }
    const { kind, crossSection } = collisions[Number(path[1])];
    return {
      request: [kind, crossSection],
      read: (bytes, onNotice) =>
        crossSectionFromFile(key, bytes, crossSection as CrossSectionFile, kind, onNotice),
    };
  }
  if (path[0] === "measurements") {
    const source = input.measurements?.[Number(path[1])] ?? {};
    return {
      request: [source, plasma, input.quantities, input.domain],
      read: (bytes, onNotice) => measurementFromTable(key, bytes, source, input, onNotice),
    };
  }
  const name = String(path[1]);
  const source = profiles[name] as ProfileFile;
  const length = constantOf("domain.length", perAxis(input.domain.length)[0], constantScope(input));
  const bounded = input.boundaries !== undefined;
  return {
    request: [source, length, plasma, bounded],
    read: (bytes, onNotice) =>
      profileFromTable(name, bytes, source, length, { plasma, bounded, onNotice }),
  };
}
