// Times calls from JavaScript in the checkout's module and in an earlier commit's:
//
//	node bench/javascript/compare.mjs [COMMIT]
//
// The default is the first release. Both are built by the go on the PATH, so
// GOTOOLCHAIN chooses the kernels. They take turns, and each time is the median of its rounds.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** @import { Stiefel } from "../../cmd/stiefel-wasm/web/stiefel.js" */

const [rounds, roundMilliseconds] = [21, 25];

const [commit = "ff6ac83", ...extra] = process.argv.slice(2);
if (extra.length > 0 || commit.startsWith("-")) {
  console.error("usage: node compare.mjs [COMMIT]");
  process.exit(2);
}

const checkout = fileURLToPath(new URL("../..", import.meta.url));
const work = mkdtempSync(join(tmpdir(), "orthoframe"));
process.on("exit", () => rmSync(work, { recursive: true }));
execFileSync("git", ["archive", "--prefix=source/", "-o", join(work, "source.tar"), commit], { cwd: checkout });
execFileSync("tar", ["-xf", "source.tar"], { cwd: work });
const modules = [await build(join(work, "source"), join(work, "old")), await build(checkout, join(work, "new"))];

/**
 * @param {string} source
 * @param {string} folder
 * @returns {Promise<Stiefel>}
 */
async function build(source, folder) {
  execFileSync("go", ["run", "./cmd/stiefel-wasm/build", folder], { cwd: source });
  return (await import(pathToFileURL(join(folder, "stiefel.js")).href)).load();
}

/**
 * Returns the first p columns of the identity, and a tangent there of Frobenius norm ½.
 * @type {(n: number, p: number) => Float64Array[]}
 */
function velocity(n, p) {
  const fill = (/** @type {(i: number, j: number) => number} */ entry) =>
    Float64Array.from({ length: n * p }, (_, k) => entry(Math.floor(k / p), k % p));
  const noise = (/** @type {number} */ i, /** @type {number} */ j) => Math.sin(1 + (i * p + j) ** 2);
  const delta = fill((i, j) => noise(i, j) - (i < p ? noise(j, i) : 0));
  const norm = Math.sqrt(delta.reduce((sum, x) => sum + x * x, 0));
  return [fill((i, j) => Number(i === j)), delta.map((x) => x / (2 * norm))];
}

/** @type {(call: () => unknown) => number} The microseconds of one call, over a round. */
function round(call) {
  const start = performance.now();
  let [calls, elapsed] = [0, 0];
  for (let batch = 1; elapsed < roundMilliseconds; batch = Math.ceil(calls / 4)) {
    for (let i = 0; i < batch; i++) call();
    calls += batch;
    elapsed = performance.now() - start;
  }
  return (1000 * elapsed) / calls;
}

console.log("| Call | Frames | β | Old, µs | New, µs | Ratio |\n|---|---|---|---|---|---|");
for (const [name, n, p, beta] of /** @type {const} */ ([
  ["log", 3, 2, 0.5], ["log", 3, 2, 1], ["log", 3, 3, 0.5], ["exp", 3, 2, 0.5], ["log", 64, 4, 0.5], ["log", 200, 20, 0.5],
])) {
  const manifold = { n, p, beta };
  const [u, delta] = velocity(n, p);
  const second = name === "exp" ? delta : modules[0].exp(manifold, u, delta);
  const calls = modules.map((module) => () => module[name](manifold, u, second));
  const [want, got] = calls.map((call) => call()).map((result) => ("tangent" in result ? result.tangent : result));
  if (!want.every((x, i) => Math.abs(got[i] - x) < 1e-10)) throw new Error(`the two disagree on ${name} of ${n} × ${p}`);
  const times = Array.from({ length: 2 * rounds }, () => calls.map(round)).slice(rounds); // the first half warms up
  const [before, after] = [0, 1].map((i) => times.map((pair) => pair[i]).sort((a, b) => a - b)[rounds >> 1]);
  console.log(`| ${name} | ${n} × ${p} | ${beta} | ${before.toFixed(2)} | ${after.toFixed(2)} | ${(before / after).toFixed(1)}× |`);
}
