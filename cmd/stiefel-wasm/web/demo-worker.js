// Solves off the page's thread, so that a slow search never holds up a drag.
// The first message is the bytes of stiefel.wasm, and each later one a Question.

import { load } from "./stiefel.js";

/**
 * @typedef {{ u: Float64Array, v: Float64Array, beta: number }} Question
 * @typedef {{ distance: number, certified: boolean, path: Float64Array[] }} Route
 * @typedef {{ chosen: Route, canonical: Route } | { error: string }} Answer
 */

/** @type {ReturnType<typeof load>} */
let loading;
const times = Array.from({ length: 73 }, (_, i) => i / 72);

addEventListener("message", async (/** @type {MessageEvent<ArrayBuffer | Question>} */ { data }) => {
  if (data instanceof ArrayBuffer) loading = load(data);
  else postMessage(await answer(data));
});

/**
 * @param {Question} question
 * @returns {Promise<Answer>}
 */
async function answer({ u, v, beta }) {
  try {
    const { log, geodesic } = await loading;
    const route = (/** @type {number} */ beta) => {
      const manifold = { n: 3, p: 2, beta };
      const { tangent, distance, certified } = log(manifold, u, v);
      return { distance, certified, path: geodesic(manifold, u, tangent, times) };
    };
    return { chosen: route(beta), canonical: route(0.5) };
  } catch (error) {
    return { error: String(error) };
  }
}
