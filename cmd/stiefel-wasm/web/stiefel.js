import { readWasm, supervise } from "./runtime.js";

/**
 * St(n,p) with one metric. Its frames and tangents are Float64Arrays of n·p
 * numbers, row after row: entry (i, j) is at i·p + j.
 * @typedef {object} Manifold
 * @property {number} n The number of rows.
 * @property {number} p The number of columns, from 1 to n.
 * @property {number} beta The metric, above 0: 0.5 is the canonical one and 1 the Euclidean one.
 */

/**
 * @typedef {object} Logarithm
 * @property {Float64Array} tangent The velocity at u.
 * @property {number} distance The length of the geodesic.
 * @property {boolean} certified Whether it is proven shortest. False means "the best found".
 */

/**
 * @typedef {object} Mean
 * @property {Float64Array} frame The mean itself.
 * @property {number} distance The weighted root mean square of its distances to the points.
 * @property {boolean} certified Whether each geodesic to a point is proven shortest.
 */

/**
 * The functions are synchronous, need no `this`, never modify their arguments,
 * and return arrays that are the caller's own. They throw {@link StiefelError}.
 * @typedef {object} Stiefel
 * @property {(manifold: Manifold, u: Float64Array, delta: Float64Array) => Float64Array} exp
 *   The frame that the geodesic from u with velocity delta reaches at time 1.
 * @property {(manifold: Manifold, u: Float64Array, v: Float64Array) => Logarithm} log
 *   The shortest geodesic from u to v.
 * @property {(manifold: Manifold, u: Float64Array, v: Float64Array) => number} distance
 *   The length of the shortest geodesic from u to v.
 * @property {(manifold: Manifold, u: Float64Array, delta: Float64Array, times: readonly number[] | Float64Array) => Float64Array[]} geodesic
 *   The frame at each of the times, on the geodesic from u with velocity delta.
 * @property {(manifold: Manifold, points: readonly Float64Array[], weights?: readonly number[] | Float64Array) => Mean} mean
 *   The Riemannian mean of the points. The weights are equal by default, and need not sum to 1.
 */

/**
 * @typedef {"type" | "shape" | "non-finite" | "parameter" | "not-orthonormal" | "not-tangent"
 *   | "no-path" | "range" | "no-convergence" | "memory" | "internal"} ErrorKind
 */

/** What a failed call throws. Test its kind: the message is for people, and may change. */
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
 * Starts the library. There is nothing to close or to free afterwards.
 * @param {ArrayBuffer | Uint8Array} [wasm] The bytes of stiefel.wasm, if it does not lie beside this module.
 * @returns {Promise<Stiefel>}
 */
export async function load(wasm) {
  const bytes = /** @type {BufferSource} */ (wasm ?? (await readWasm()));
  const call = supervise(await WebAssembly.compile(bytes));

  /**
   * Lays the arguments out as main.go describes, and reads the result.
   * @param {keyof Stiefel} name
   * @param {Manifold} manifold
   * @param {readonly Float64Array[]} matrices
   * @param {(i: number) => string} label The name of each matrix.
   * @param {number} results How many matrices come back.
   * @param {Float64Array} numbers
   */
  function run(name, manifold, matrices, label, results, numbers = new Float64Array()) {
    const { n, p, beta } = checkManifold(manifold);
    const size = n * p;
    const count = matrices.length;
    if (size * (count + results) > maxEntries) {
      fail("shape", `${count + results} matrices of ${n} × ${p} are above the limit of ${maxEntries} entries in one call`);
    }
    const checked = Array.from({ length: count }, (_, i) => checkMatrix(label(i), matrices[i], n, p));
    const input = new Float64Array(size * count + numbers.length);
    checked.forEach((matrix, i) => input.set(matrix, size * i));
    input.set(numbers, size * count);

    const output = new Float64Array(size * results + 2);
    const failure = call(name, n, p, beta, count, new Uint8Array(input.buffer), new Uint8Array(output.buffer));
    if (failure) throw new StiefelError(...failure);
    return {
      matrices: Array.from({ length: results }, (_, i) => output.slice(size * i, size * (i + 1))),
      distance: output[size * results],
      certified: output[size * results + 1] === 1,
    };
  }

  const frameAndTangent = (/** @type {number} */ i) => ["u", "delta"][i];
  const twoFrames = (/** @type {number} */ i) => ["u", "v"][i];

  return {
    exp(manifold, u, delta) {
      return run("exp", manifold, [u, delta], frameAndTangent, 1).matrices[0];
    },
    log(manifold, u, v) {
      const { matrices, distance, certified } = run("log", manifold, [u, v], twoFrames, 1);
      return { tangent: matrices[0], distance, certified };
    },
    distance(manifold, u, v) {
      return run("distance", manifold, [u, v], twoFrames, 0).distance;
    },
    geodesic(manifold, u, delta, times) {
      const numbers = checkNumbers("times", times);
      return run("geodesic", manifold, [u, delta], frameAndTangent, numbers.length, numbers).matrices;
    },
    mean(manifold, points, weights) {
      if (!Array.isArray(points)) wrongType("points", points, "an Array of Float64Arrays");
      checkLength("points", points);
      const numbers = weights === undefined ? undefined : checkNumbers("weights", weights);
      if (numbers && numbers.length !== points.length) {
        fail("shape", `there are ${numbers.length} weights for ${points.length} points`);
      }
      const { matrices, distance, certified } = run("mean", manifold, points, (i) => `points[${i}]`, 1, numbers);
      return { frame: matrices[0], distance, certified };
    },
  };
}

// The first keeps a call's copies and scratch within WebAssembly's 4 GiB. The
// second keeps a list of arrays within JavaScript's heap, whose end is fatal.
const maxEntries = 2 ** 25;
const maxLength = 2 ** 20;

/**
 * Reads each field once. The value of beta is left to the library.
 * @param {Manifold} manifold
 */
function checkManifold(manifold) {
  if (typeof manifold !== "object" || manifold === null || ArrayBuffer.isView(manifold)) {
    wrongType("manifold", manifold, "an object { n, p, beta }");
  }
  const { n, p, beta } = manifold;
  for (const [name, x] of Object.entries({ n, p, beta })) {
    if (typeof x !== "number") wrongType(`manifold.${name}`, x, "a number");
  }
  if (!(Number.isInteger(n) && Number.isInteger(p) && 1 <= p && p <= n)) {
    fail("shape", `n is ${n} and p is ${p}; they must be integers with 1 ≤ p ≤ n`);
  }
  return { n, p, beta };
}

/**
 * @param {string} name
 * @param {Float64Array} x
 * @param {number} n
 * @param {number} p
 */
function checkMatrix(name, x, n, p) {
  if (!isFloat64Array(x)) wrongType(name, x, "a Float64Array");
  if (x.length !== n * p) fail("shape", `${name} has ${x.length} entries, not the ${n * p} of ${n} × ${p}`);
  return x;
}

/**
 * Copies a list of numbers, converting nothing.
 * @param {string} name
 * @param {readonly number[] | Float64Array} list
 */
function checkNumbers(name, list) {
  if (!Array.isArray(list) && !isFloat64Array(list)) wrongType(name, list, "an Array or a Float64Array");
  checkLength(name, list);
  return new Float64Array(list.length).map((_, i) => {
    const x = list[i];
    return typeof x === "number" ? x : wrongType(`${name}[${i}]`, x, "a number");
  });
}

/**
 * @param {string} name
 * @param {ArrayLike<unknown>} list
 */
function checkLength(name, list) {
  if (list.length > maxLength) fail("shape", `${name} has ${list.length} items, above the limit of ${maxLength}`);
}

/**
 * Unlike instanceof, this admits the arrays of an iframe or a test sandbox.
 * @param {unknown} x
 */
function isFloat64Array(x) {
  return ArrayBuffer.isView(x) && typeName(x) === "Float64Array";
}

/** @param {unknown} x */
function typeName(x) {
  if (x === null) return "null";
  return typeof x === "object" ? Object.prototype.toString.call(x).slice("[object ".length, -1) : typeof x;
}

/**
 * @param {string} name
 * @param {unknown} x
 * @param {string} wanted
 * @returns {never}
 */
function wrongType(name, x, wanted) {
  fail("type", `${name} must be ${wanted}, not ${typeName(x)}`);
}

/**
 * @param {ErrorKind} kind
 * @param {string} message
 * @returns {never}
 */
function fail(kind, message) {
  throw new StiefelError(kind, `stiefel: ${message}`);
}
