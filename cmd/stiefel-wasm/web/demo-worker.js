// Solves off the page's thread, so that a slow search never holds up a drag.

import { load } from "./stiefel.js";

/**
 * @typedef {{ u: Float64Array, v: Float64Array, beta: number }} Question
 * @typedef {{ distance: number, certified: boolean, path: Float64Array[] }} Route
 * @typedef {{ chosen: Route, canonical: Route } | { error: string }} Answer
 */

const loading = load();
const times = Array.from({ length: 73 }, (_, i) => i / 72);

addEventListener("message", async (/** @type {MessageEvent<Question>} */ { data: { u, v, beta } }) => {
  /** @type {Answer} */
  let answer;
  try {
    const { log, geodesic } = await loading;
    const route = (/** @type {number} */ beta) => {
      const manifold = { n: 3, p: 2, beta };
      const { tangent, distance, certified } = log(manifold, u, v);
      return { distance, certified, path: geodesic(manifold, u, tangent, times) };
    };
    answer = { chosen: route(beta), canonical: route(0.5) };
  } catch (error) {
    answer = { error: String(error) };
  }
  postMessage(answer);
});
