// The minimiser, which minimize.go serves.

import { checkMatrix, checkNumber, checkRoom, checkSpace, wrongType } from "./check.js";

/** @import { Runtime } from "./runtime.js" */
/** @import { Stiefel } from "./stiefel.js" */

/**
 * @param {Runtime} runtime
 * @returns {Pick<Stiefel, "minimize">}
 */
export function minimizer(runtime) {
  return {
    minimize(manifold, start, cost) {
      const space = checkSpace(manifold);
      checkRoom(space, 4);
      checkMatrix("start", start, space);
      if (typeof cost !== "function") wrongType("cost", cost, "a function");

      /** @param {Float64Array} u */
      function evaluate(u) {
        const result = cost(u);
        if (typeof result !== "object" || result === null) wrongType("cost(u)", result, "an object { value, gradient }");
        const { value, gradient } = result;
        return [checkMatrix("cost(u).gradient", gradient, space), Float64Array.of(checkNumber("cost(u).value", value))];
      }
      const results = runtime.call("minimize", space, space.size + 4, [start], 0, 0, 0, evaluate);
      const frame = results.matrix();
      const [value, gradient, iterations, evaluations] = results.numbers(4);
      return { frame, value, gradient, iterations, evaluations };
    },
  };
}
