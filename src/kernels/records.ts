import type { Address, Workspace } from "./workspace.js";

/** Writes counts and addresses as the 32-bit integers that a kernel's record is made of. */
export function writeRecord(workspace: Workspace, address: Address, values: number[]): void {
  new Uint32Array(workspace.kernels.memory.buffer, address, values.length).set(values);
}

export function storeRecord(workspace: Workspace, values: number[]): Address {
  const address = workspace.bytes(4 * values.length);
  writeRecord(workspace, address, values);
  return address;
}
