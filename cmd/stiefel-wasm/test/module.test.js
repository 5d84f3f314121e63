import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";

const globalsBefore = Reflect.ownKeys(globalThis);
const { load, StiefelError } = await import("../dist/stiefel.js");
const { exp, log, distance, geodesic, mean } = await load();

function digits(name) {
  const text = readFileSync(new URL(`../digits/${name}.csv`, import.meta.url), "utf8");
  return Float64Array.from(text.trim().split(/[,\s]+/), Number);
}

const [three, sample, eight] = ["three", "three_sample1", "eight"].map(digits);
const canonical = { n: 64, p: 4, beta: 0.5 };

function close(got, want, tolerance = 1e-11) {
  if (typeof want === "number") [got, want] = [[got], [want]];
  assert.equal(got.length, want.length);
  want.forEach((x, i) => assert.ok(Math.abs(got[i] - x) <= tolerance, `entry ${i} is ${got[i]}, not ${x}`));
}

/** Runs a script in a node of its own, which must exit by itself, and returns what it prints. */
function inNode(flags, script) {
  const module = new URL("../dist/stiefel.js", import.meta.url).href;
  const source = `const stiefel = await (await import(${JSON.stringify(module)})).load();
    const circle = () => stiefel.distance({ n: 2, p: 1, beta: 1 }, Float64Array.of(1, 0), Float64Array.of(0, 1));
    const tall = (n) => {
      const [u, v] = [new Float64Array(n), new Float64Array(n)];
      u[0] = v[1] = 1;
      return stiefel.distance({ n, p: 1, beta: 1 }, u, v);
    };
    ${script}`;
  return execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], { encoding: "utf8", timeout: 40_000 }).trim();
}

test("distances between the digits are the known ones", () => {
  for (const [v, beta, want] of [
    [sample, 0.5, 0.257693045706],
    [sample, 1, 0.293819327314],
    [eight, 0.5, 2.814940427765],
    [eight, 1, 3.036567301964],
  ]) {
    const manifold = { ...canonical, beta };
    const result = log(manifold, three, v);
    close(result.distance, want);
    assert.equal(distance(manifold, three, v), result.distance);
    close(exp(manifold, three, result.tangent), v);
  }
});

test("matrices are read row after row, and a spin by θ has length θ√(2β)", () => {
  const [c, s] = [Math.cos(0.3), Math.sin(0.3)];
  const result = log({ n: 3, p: 2, beta: 2 }, Float64Array.of(1, 0, 0, 1, 0, 0), Float64Array.of(c, -s, s, c, 0, 0));
  close(result.tangent, [0, -0.3, 0.3, 0, 0, 0]);
  close(result.distance, 0.6);
  assert.equal(result.certified, true);
});

test("a geodesic has constant speed, and each of its frames has a buffer of its own", () => {
  const { tangent, distance: length } = log(canonical, three, sample);
  const times = [0, 0.25, 1, -2];
  const path = geodesic(canonical, three, tangent, times);
  close(path.map((frame) => distance(canonical, three, frame)), times.map((t) => Math.abs(t) * length));
  close(path[2], sample);
  for (const frame of path) assert.equal(frame.buffer.byteLength, three.byteLength);
  assert.deepEqual(geodesic(canonical, three, tangent, Float64Array.from(times)), path);
  assert.deepEqual(geodesic(canonical, three, tangent, []), []);
});

test("the mean of two frames lies on their geodesic, where the weights put it", () => {
  const { tangent, distance: length } = log(canonical, three, sample);
  const [half, quarter] = geodesic(canonical, three, tangent, [0.5, 0.25]);
  const result = mean(canonical, [three, sample]);
  close(result.frame, half);
  close(result.distance, length / 2);
  assert.equal(result.certified, true);
  close(mean(canonical, [three, sample], [3, 1]).frame, quarter);
});

test("views, shared memory and arrays of another realm serve, and stay as they were", () => {
  const padded = new Float64Array(new SharedArrayBuffer(8 * 258)).fill(NaN);
  padded.set(three, 1);
  const foreign = runInNewContext("Float64Array").from(sample);
  assert.deepEqual(log(canonical, padded.subarray(1, -1), foreign), log(canonical, three, sample));
  assert.deepEqual([...padded, ...foreign], [NaN, ...digits("three"), NaN, ...digits("three_sample1")]);
});

test("each bad call throws its kind, and the next good one gives the same bits", () => {
  const zero = new Float64Array(256);
  const good = log(canonical, three, sample);
  const detached = three.slice();
  structuredClone(detached, { transfer: [detached.buffer] });
  const sized = (n, p) => () => distance({ n, p, beta: 1 }, three, three);
  const metric = (beta) => () => distance({ ...canonical, beta }, three, three);

  for (const [kind, message, call] of [
    ["type", /manifold must be/, () => log()],
    ["type", /manifold must be .*, not Float64Array/, () => log(three, sample)],
    ["type", /manifold.beta must be a number, not undefined/, metric(undefined)],
    ["type", /manifold.n must be a number, not bigint/, sized(64n, 4)],
    ["type", /v must be a Float64Array or a Float32Array, not Array/, () => log(canonical, three, [...sample])],
    ["type", /u must be .*, not Int32Array/, () => log(canonical, Int32Array.from(three), sample)],
    ["type", /delta must be .*, not null/, () => exp(canonical, three, null)],
    ["type", /times must be/, () => geodesic(canonical, three, zero, 0.5)],
    ["type", /times\[1\] must be a number, not string/, () => geodesic(canonical, three, zero, [0, "1"])],
    ["type", /points must be/, () => mean(canonical, three)],
    ["type", /points\[1\] must be/, () => mean(canonical, [three, , sample])],
    ["shape", /v has 255 entries/, () => log(canonical, three, sample.subarray(1))],
    ["shape", /u has 0 entries/, () => log(canonical, detached, sample)],
    ...[[4, 64], [0, 0], [-64, -4], [64.5, 4], [NaN, 4], [Infinity, 4]].map((size) => ["shape", /integers/, sized(...size)]),
    ...[[2 ** 32 + 64, 4], [1e300, 1e300]].map((size) => ["shape", /limit/, sized(...size)]),
    ["shape", /limit/, () => geodesic(canonical, three, zero, new Float64Array(2 ** 20))],
    ["shape", /limit/, () => geodesic(canonical, three, zero, new Array(2 ** 32 - 1))],
    ["shape", /limit/, () => mean(canonical, new Array(2 ** 32 - 1))],
    ["shape", /empty/, () => mean(canonical, [])],
    ["shape", /0 weights for 1 points/, () => mean(canonical, [three], [])],
    ["non-finite", /\bv\b/, () => log(canonical, three, sample.with(7, NaN))],
    ["non-finite", /NaN/, () => geodesic(canonical, three, zero, [0, NaN])],
    ["non-finite", /weights\[0\]/, () => mean(canonical, [three], [Infinity])],
    ...[0, -1, NaN, Infinity].map((beta) => ["parameter", /beta/, metric(beta)]),
    ["parameter", /negative/, () => mean(canonical, [three, sample], [1, -1])],
    ["not-orthonormal", /v is not orthonormal.* = 1; see nearest$/, () => log(canonical, three, zero)],
    ["not-tangent", /delta/, () => exp(canonical, three, three)],
    ["no-path", /square/, () => log({ n: 1, p: 1, beta: 1 }, Float64Array.of(1), Float64Array.of(-1))],
    ["range", /stiefel/, () => geodesic(canonical, three, good.tangent, [1e300])],
  ]) {
    assert.throws(call, StiefelError);
    assert.throws(call, { name: "StiefelError", kind, message });
    assert.deepEqual(log(canonical, three, sample), good);
  }
});

test("load takes the bytes, and rejects what is not WebAssembly", async () => {
  await assert.rejects(load(new Uint8Array(8)), WebAssembly.CompileError);
  const second = await load(readFileSync(new URL("../dist/stiefel.wasm", import.meta.url)));
  assert.equal(second.distance(canonical, three, sample), distance(canonical, three, sample));
});

test("no global is set", () => {
  const added = Reflect.ownKeys(globalThis).filter((key) => typeof key === "string" && !globalsBefore.includes(key));
  assert.deepEqual(added, []);
});

test("running out of memory is an exception, and the module goes on", () => {
  const printed = inNode(["--wasm-max-mem-pages=1024"], `
    try { tall(4e6); } catch (error) { console.log(error.kind); }
    await new Promise((resolve) => setTimeout(resolve, 50));
    console.log(circle());`);
  assert.equal(printed, `memory\n${Math.PI / 2}`);
});

test("the module goes on after the stack has run out in the middle of a call", () => {
  const printed = inNode([], `
    performance.now = () => 1 + performance.now(); // Go reads the clock when it collects garbage
    try { tall(1e6); } catch (error) { console.log(error.kind); }
    delete performance.now;
    console.log(circle());`);
  assert.equal(printed, `memory\n${Math.PI / 2}`);
});

test("calls leave no arrays behind, even if the event loop never turns", () => {
  const printed = inNode(["--expose-gc"], `
    for (let i = 0; i < 300; i++) tall(20_000);
    gc(); gc();
    console.log(process.memoryUsage().arrayBuffers);`);
  assert.ok(Number(printed) < 20e6, `${printed} bytes remain of the 96 MB that were passed`);
});
