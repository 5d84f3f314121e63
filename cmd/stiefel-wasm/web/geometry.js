// The functions on a few matrices, which geometry.go serves.

import { checkColumns, checkMatrix, checkRoom, checkSpace, wrongType } from "./check.js";
import { fail } from "./error.js";

/** @import { Runtime } from "./runtime.js" */
/** @import { Matrix, Space, Stiefel } from "./stiefel.js" */

const alignments = ["signs", "order", "rotation"]; // in the order of stiefel.Alignment

/**
 * @param {Runtime} runtime
 * @returns {Pick<Stiefel, "exp" | "log" | "distance" | "nearest" | "align" | "angles" | "hessian" | "transport" | "expDerivative" | "logDerivative">}
 */
export function geometry(runtime) {
  /**
   * Returns a function that calls an export.
   * @param {string} name
   * @param {string[]} labels The names of its matrices.
   * @param {number} results How many matrices come back.
   * @returns {(manifold: Space, matrices: Matrix[]) => ReturnType<Runtime["call"]>}
   */
  const caller = (name, labels, results) => (manifold, matrices) => {
    const space = checkSpace(manifold);
    checkRoom(space, labels.length + results);
    for (let i = 0; i < labels.length; i++) checkMatrix(labels[i], matrices[i], space);
    return runtime.call(name, space, results * space.size, matrices);
  };

  const exp = caller("exp", ["u", "delta"], 1);
  const log = caller("log", ["u", "v"], 1);
  const distance = caller("distance", ["u", "v"], 0);
  const nearest = caller("nearest", ["x"], 1);
  const transport = caller("transport", ["u", "delta", "w"], 1);
  const expDerivative = caller("expDerivative", ["u", "delta", "w"], 1);
  const logDerivative = caller("logDerivative", ["u", "v", "w"], 1);
  const hessian = caller("hessian", ["u", "g", "h", "w"], 1);

  return {
    exp: (manifold, u, delta) => exp(manifold, [u, delta]).matrix(),
    distance: (manifold, u, v) => distance(manifold, [u, v]).distance,
    nearest: (manifold, x) => nearest(manifold, [x]).matrix(),
    transport: (manifold, u, delta, w) => transport(manifold, [u, delta, w]).matrix(),
    expDerivative: (manifold, u, delta, w) => expDerivative(manifold, [u, delta, w]).matrix(),
    logDerivative: (manifold, u, v, w) => logDerivative(manifold, [u, v, w]).matrix(),
    hessian: (manifold, u, g, h, w) => hessian(manifold, [u, g, h, w]).matrix(),

    log(manifold, u, v) {
      const results = log(manifold, [u, v]);
      return { tangent: results.matrix(), distance: results.distance, certified: results.certified, lowerBound: results.lowerBound };
    },

    angles(manifold, u, v) {
      const space = checkSpace(manifold);
      checkMatrix("u", u, space);
      const columns = checkColumns("v", v, space);
      checkRoom(space, 1, v.length);
      const count = Math.min(space.p, columns);
      return runtime.call("angles", space, count, [u, v], columns).numbers(count);
    },

    align(manifold, x, reference, kind) {
      const space = checkSpace(manifold);
      const square = space.p * space.p * space.parts;
      checkRoom(space, 3, square);
      const inputs = [checkMatrix("x", x, space), checkMatrix("reference", reference, space)];
      const wanted = '"signs", "order" or "rotation"';
      if (typeof kind !== "string") wrongType("kind", kind, wanted);
      if (!alignments.includes(kind)) fail("parameter", `kind is "${kind}"; it must be ${wanted}`);
      const results = runtime.call("align", space, space.size + square, inputs, alignments.indexOf(kind));
      return { frame: results.matrix(), turn: results.numbers(square) };
    },
  };
}
