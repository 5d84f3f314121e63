// Runs the Go program, and replaces it whenever it stops.

import newGo from "./wasm_exec.js";

/** @import { ErrorKind } from "./stiefel.js" */

/**
 * The program's one function, which main.go describes.
 * @typedef {(name: string, n: number, p: number, beta: number, count: number,
 *   input: Uint8Array, output: Uint8Array) => [ErrorKind, string] | null} Call
 */

// WebAssembly memory never shrinks, so an instance that has grown beyond this
// many bytes is dropped. A new one costs little beside a call of that size.
const keptBytes = 2 ** 28;

/**
 * Reads the stiefel.wasm that lies beside this file.
 * @returns {Promise<BufferSource>}
 */
export async function readWasm() {
  const url = new URL("./stiefel.wasm", import.meta.url);
  if (url.protocol === "file:" && "process" in globalThis) {
    const name = "node:fs/promises"; // in a variable, so that bundlers leave it alone
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`stiefel: ${url} gave status ${response.status}`);
  return response.arrayBuffer();
}

/**
 * Returns a Call that outlives any one instance of the program. An instance that
 * ran out of memory or of stack cannot go on, but holds nothing that is missed.
 * @param {WebAssembly.Module} module
 * @returns {Call}
 */
export function supervise(module) {
  /** @type {ReturnType<typeof start> | undefined} */
  let program;
  let printed = "";

  function start() {
    /** @type {Record<string, unknown>} */
    const scope = { Object, Array, Uint8Array, crypto, performance, TextEncoder, TextDecoder };
    const print = (/** @type {string} */ text) => void (printed ||= text);
    const go = newGo(scope, { log: print, warn: print }, (wake, delay) => {
      // The garbage collector's timers must neither keep node alive nor wake a dropped instance.
      const timer = setTimeout(() => program?.go === go && wake(), delay);
      Object(timer).unref?.();
      return timer;
    });
    const instance = new WebAssembly.Instance(module, go.importObject);
    go.run(instance).catch((error) => print(String(error)));
    return {
      go,
      call: /** @type {Call} */ (scope.call),
      memory: /** @type {WebAssembly.Memory} */ (instance.exports.mem),
    };
  }

  program = start();
  return (...args) => {
    let current = program;
    program = undefined; // until it has come through
    printed = "";
    try {
      current ??= start();
      const failure = current.call(...args);
      if (!current.go.exited) {
        if (current.memory.buffer.byteLength <= keptBytes) program = current;
        return failure;
      }
    } catch (error) {
      printed ||= String(error);
    }
    // No regular expression here: V8 aborts if it compiles one with no stack left.
    const exhausted = ["memory", "call stack", "recursion"].some((word) => printed.includes(word));
    return [exhausted ? "memory" : "internal", `stiefel: ${printed}`];
  };
}
