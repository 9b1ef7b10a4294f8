#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError, messageOf } from "../errors.js";
import { Interrupt } from "./interrupt.js";
import { createProgram } from "./program.js";
import { fitAddressSpace } from "./relaunch.js";
import { printError } from "./terminal.js";

const BAD_INPUT = 2;
const FAILED = 1;

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  printError(messageOf(error));
  if (error instanceof Interrupt) return error.exitStatus;
  return error instanceof InputError ? BAD_INPUT : FAILED;
}

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = exitStatusOf(error);
});

createProgram()
  .hook("preAction", (_, command) => fitAddressSpace(command.opts<{ threads?: number }>().threads))
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = exitStatusOf(error);
  });
