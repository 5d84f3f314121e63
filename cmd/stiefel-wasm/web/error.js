/** @import { ErrorKind } from "./stiefel.js" */

export class StiefelError extends Error {
  /**
   * @param {ErrorKind} kind
   * @param {string} message
   */
  constructor(kind, message) {
    super(message);
    this.name = "StiefelError";
    /** @readonly */
    this.kind = kind;
  }
}

/**
 * @param {ErrorKind} kind
 * @param {string} message
 * @returns {never}
 */
export function fail(kind, message) {
  throw new StiefelError(kind, `stiefel: ${message}`);
}
