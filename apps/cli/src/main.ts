#!/usr/bin/env node
import { InputError } from "@sue/network";
import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { assignCommand } from "./commands/assign.js";
import { checkCommand } from "./commands/check.js";
import { compareCommand } from "./commands/compare.js";
import { routesCommand } from "./commands/routes.js";
import { sweepCommand } from "./commands/sweep.js";
import { EXIT } from "./exit.js";
import { printError } from "./terminal.js";

const program = new Command("sue")
  .description(
    "Stochastic user equilibrium traffic assignment, with logit and cross-nested logit route choice.",
  )
  .version(manifest.version)
  .exitOverride()
  .addHelpText(
    "after",
    `
Examples:
  sue assign --example --out results     Solve the built-in town, and write its tables and report
  sue check my-network                   Look a folder of input over
  sue assign --help                      All the flags of a command`,
  );
for (const command of [assignCommand(), routesCommand(), checkCommand(), sweepCommand(), compareCommand()]) {
  program.addCommand(command.copyInheritedSettings(program));
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  printError(`standard output cannot be written (${error.code}).`);
  process.exit(EXIT.failed);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else if (error instanceof Error && error.name === "AbortError") {
    printError("interrupted before there was a result, so nothing is written.");
    process.exitCode = EXIT.interrupted;
  } else {
    // A fault in the code of sue or of a plug-in is easier to mend with its stack.
    const isBug =
      error instanceof TypeError ||
      error instanceof ReferenceError ||
      error instanceof WebAssembly.RuntimeError;
    printError(error instanceof Error ? (isBug && error.stack) || error.message : String(error));
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
