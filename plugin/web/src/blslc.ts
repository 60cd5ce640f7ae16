#!/usr/bin/env node
/** The blslc command itself, compiled to WebAssembly, with Node's file system for its own. */
import { createRequire } from "node:module";

type Program = (settings: { thisProgram: string; arguments: string[] }) => Promise<unknown>;

const blslc = createRequire(import.meta.url)("./blslc.cjs") as Program;
try {
  await blslc({ thisProgram: "blslc", arguments: process.argv.slice(2) });
} catch (error) {
  console.error(`blslc: error: the compiler stopped: ${String(error)}`);
  process.exitCode = 1;
}
