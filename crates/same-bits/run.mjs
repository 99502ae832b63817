// Runs the wasm build of the check in Node: node run.mjs same-bits.wasm
import { readFile } from "node:fs/promises";

const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]));
const start = instance.exports.same_bits_report();
const bytes = new Uint8Array(instance.exports.memory.buffer, start);
const text = new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
process.stdout.write(text.slice(1));
process.exitCode = text.startsWith("+") ? 0 : 1;
