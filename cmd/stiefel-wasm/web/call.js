// The layout of the buffer that main.go describes.

/** @import { CheckedSpace } from "./check.js" */
/** @import { Matrix } from "./stiefel.js" */

/** Six numbers for the space, and five for the report. */
export const headerSize = 11;

/**
 * @param {Float64Array} buffer
 * @param {CheckedSpace} space
 * @param {number} results How many numbers to leave room for.
 * @param {readonly Matrix[]} inputs
 */
export function write(buffer, space, results, inputs) {
  buffer[0] = space.n;
  buffer[1] = space.p;
  buffer[2] = Number(space.subspace);
  buffer[3] = space.beta;
  buffer[4] = space.tolerance;
  buffer[5] = space.starts;
  let at = headerSize + results;
  for (const input of inputs) {
    buffer.set(input, at);
    at += input.length;
  }
}

/** The report of a call, and its results from first to last. Each is a copy. */
export class Results {
  /**
   * @param {Float64Array} buffer
   * @param {number} size The entries of a frame.
   */
  constructor(buffer, size) {
    this.buffer = buffer;
    this.size = size;
    this.at = headerSize;
    this.distance = buffer[6];
    this.lowerBound = buffer[7];
    this.certified = buffer[8] === 1;
    this.spread = buffer[9] === 1;
    this.misfit = buffer[10];
  }

  /** @param {number} count */
  numbers(count) {
    this.at += count;
    return this.buffer.slice(this.at - count, this.at);
  }

  matrix() {
    return this.numbers(this.size);
  }

  /** @param {number} count */
  list(count) {
    return Array.from({ length: count }, () => this.matrix());
  }
}
