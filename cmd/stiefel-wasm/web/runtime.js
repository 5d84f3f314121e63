// Runs the Go program, and replaces it whenever it stops. An instance that ran out
// of memory or of stack cannot go on, but holds nothing that is missed.

import { Results, headerSize, write } from "./call.js";
import { StiefelError } from "./error.js";
import { instantiate } from "./wasi.js";

/** @import { CheckedSpace } from "./check.js" */
/** @import { ErrorKind, Matrix } from "./stiefel.js" */

// WebAssembly memory never shrinks, so an instance that has grown beyond this
// many bytes is dropped. A new one costs little beside a call of that size.
const keptBytes = 2 ** 28;

/** One instance of the program, with a view of its buffer. */
class Program {
  address = 0;
  size = 0;
  view = new Float64Array();
  bloated = false;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    const { memory, functions } = instantiate(module);
    this.memory = memory;
    this.functions = functions;
  }

  /** @param {number} size How many numbers the buffer must hold. */
  reserve(size) {
    if (size <= this.size) return;
    // Small buffers double, so that calls that keep growing seldom need a new one.
    this.size = Math.max(size, Math.min(2 * size, 2 ** 20));
    this.address = this.functions.reserve(this.size) >>> 0;
    this.view = new Float64Array();
  }

  /** Whenever the memory grows, each view of it is left empty. */
  buffer() {
    if (this.view.length === 0) {
      this.view = new Float64Array(this.memory.buffer, this.address, this.size);
      this.bloated = this.view.buffer.byteLength > keptBytes;
    }
    return this.view;
  }

  /** @param {number} length What an export has returned. */
  failure(length) {
    const address = this.functions.failure() >>> 0;
    const text = new TextDecoder().decode(new Uint8Array(this.memory.buffer, address, length));
    const space = text.indexOf(" ");
    // Of the Go functions that a message may recommend, JavaScript has one.
    const message = text.slice(space + 1).replace("; see Nearest", "; see nearest").replace("; see Project", "");
    return new StiefelError(/** @type {ErrorKind} */ (text.slice(0, space)), message);
  }
}

export class Runtime {
  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    /** @type {Program | undefined} */
    this.program = new Program(module);
  }

  /**
   * Calls an export, as main.go describes. The results must be taken before the next call.
   * @param {string} name
   * @param {CheckedSpace} space
   * @param {number} results How many numbers come back.
   * @param {readonly Matrix[]} inputs
   * @param {number} a The export's counts, if it has any.
   */
  call(name, space, results, inputs, a = 0, b = 0, c = 0) {
    let size = headerSize + results;
    for (const input of inputs) size += input.length;

    let program = this.program;
    let failure, buffer;
    this.program = undefined; // until it has come through
    try {
      program ??= new Program(this.module);
      program.reserve(size);
      write(program.buffer(), space, results, inputs);
      const length = program.functions[name](a, b, c);
      if (length > 0) failure = program.failure(length);
      buffer = program.buffer();
    } catch (error) {
      throw stopped(error instanceof Error ? error.message : String(error));
    }
    if (!program.bloated) this.program = program;
    if (failure) throw failure;
    return new Results(buffer, space.size);
  }
}

/** @param {string} reason */
function stopped(reason) {
  // No regular expression here: V8 aborts if it compiles one with no stack left.
  const exhausted = ["of memory", "allocate memory", "call stack", "recursion"].some((words) => reason.includes(words));
  return new StiefelError(exhausted ? "memory" : "internal", `stiefel: ${reason}`);
}
