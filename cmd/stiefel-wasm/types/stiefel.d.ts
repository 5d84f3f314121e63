export type Manifold = {
    /**
     * The number of rows.
     */
    n: number;
    /**
     * The number of columns, from 1 to n.
     */
    p: number;
    /**
     * The metric, above 0: 0.5 is the canonical one and 1 the Euclidean one.
     */
    beta: number;
};
export type Logarithm = {
    /**
     * The velocity at u.
     */
    tangent: Float64Array;
    /**
     * The length of the geodesic.
     */
    distance: number;
    /**
     * Whether it is proven shortest. False means "the best found".
     */
    certified: boolean;
};
export type Mean = {
    /**
     * The mean itself.
     */
    frame: Float64Array;
    /**
     * The weighted root mean square of its distances to the points.
     */
    distance: number;
    /**
     * Whether each geodesic to a point is proven shortest.
     */
    certified: boolean;
};
export type Stiefel = {
    /**
     *   The frame that the geodesic from u with velocity delta reaches at time 1.
     */
    exp: (manifold: Manifold, u: Float64Array, delta: Float64Array) => Float64Array;
    /**
     *   The shortest geodesic from u to v.
     */
    log: (manifold: Manifold, u: Float64Array, v: Float64Array) => Logarithm;
    /**
     *   The length of the shortest geodesic from u to v.
     */
    distance: (manifold: Manifold, u: Float64Array, v: Float64Array) => number;
    /**
     *   The frame at each of the times, on the geodesic from u with velocity delta.
     */
    geodesic: (manifold: Manifold, u: Float64Array, delta: Float64Array, times: readonly number[] | Float64Array) => Float64Array[];
    /**
     *   The Riemannian mean of the points. The weights are equal by default, and need not sum to 1.
     */
    mean: (manifold: Manifold, points: readonly Float64Array[], weights?: readonly number[] | Float64Array) => Mean;
};
export type ErrorKind = "type" | "shape" | "non-finite" | "parameter" | "not-orthonormal" | "not-tangent" | "no-path" | "range" | "no-convergence" | "memory" | "internal";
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
export declare class StiefelError extends Error {
    /** @readonly */
    readonly kind: ErrorKind;
    /**
     * @param {ErrorKind} kind
     * @param {string} message
     */
    constructor(kind: ErrorKind, message: string);
}
/**
 * Starts the library. There is nothing to close or to free afterwards.
 * @param {ArrayBuffer | Uint8Array} [wasm] The bytes of stiefel.wasm, if it does not lie beside this module.
 * @returns {Promise<Stiefel>}
 */
export declare function load(wasm?: ArrayBuffer | Uint8Array): Promise<Stiefel>;
