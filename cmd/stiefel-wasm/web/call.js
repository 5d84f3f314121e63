// The layout of the buffer that main.go describes.

/** @import { CheckedSpace } from "./check.js" */
/** @import { Matrix } from "./stiefel.js" */

/** Eight numbers for the space, and five for the report. */
export const headerSize = 13;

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
  buffer[6] = space.parts;
  buffer[7] = space.mass.kind;
  if (space.mass.weights.length > 0) buffer.set(space.mass.weights, headerSize);
  let at = headerSize + space.mass.weights.length + results;
  for (const input of inputs) {
    buffer.set(input, at);
    at += input.length;
  }
}

/** The report of a call, and its results from first to last. Each is a copy. */
export class Results {
  /**
   * @param {Float64Array} buffer
   * @param {CheckedSpace} space
   */
  constructor(buffer, { size, mass }) {
    this.buffer = buffer;
    this.size = size;
    this.at = headerSize + mass.weights.length;
    this.distance = buffer[8];
    this.lowerBound = buffer[9];
    this.certified = buffer[10] === 1;
    this.spread = buffer[11] === 1;
    this.misfit = buffer[12];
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
