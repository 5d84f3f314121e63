// Loading, and the instance's life between calls.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { canonical, close, folder, load, moduleURL, sample, spun, stiefel, three } from "./fixtures.js";

/** Runs a script in a node of its own, which must exit by itself, and returns what it prints. */
function inNode(flags, script) {
  const source = `const globalsBefore = Reflect.ownKeys(globalThis);
    const stiefel = await (await import(${JSON.stringify(moduleURL)})).load();
    const tall = (n) => {
      const [u, v] = [new Float64Array(n), new Float64Array(n)];
      u[0] = v[1] = 1;
      return stiefel.distance({ n, p: 1, beta: 1 }, u, v);
    };
    ${script}`;
  return execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], { encoding: "utf8", timeout: 120_000 }).trim();
}

test("load takes the bytes", async () => {
  const bytes = readFileSync(join(folder, "stiefel.wasm"));
  for (const wasm of [bytes, Uint8Array.from(bytes).buffer]) {
    assert.equal((await load(wasm)).distance(canonical, three, sample), stiefel.distance(canonical, three, sample));
  }
});

test("load rejects other bytes, and blames SIMD only in a runtime that has none", async (t) => {
  await assert.rejects(load(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)), { name: "LinkError", message: /not the stiefel.wasm/ });
  await assert.rejects(load(new Uint8Array(8)), { name: "CompileError", message: /magic/ });
  await assert.rejects(load(new Uint8Array(8)), (error) => !error.message.includes("SIMD"));
  t.mock.method(WebAssembly, "validate", () => false);
  await assert.rejects(load(new Uint8Array(8)), { name: "CompileError", message: /no WebAssembly SIMD.*-tags purego/ });
});

test("no global is set", () => {
  assert.equal(inNode([], `tall(2);
    console.log(Reflect.ownKeys(globalThis).filter((key) => typeof key === "string" && !globalsBefore.includes(key)));`), "[]");
});

test("each manifold has its own answers, among more than are kept, and after a change to its object", () => {
  const manifold = { n: 3, p: 2 };
  for (let i = 0; i < 200; i++) {
    manifold.beta = 1 + ((i * i) % 23) / 23;
    close(stiefel.distance(manifold, spun(0), spun(0.3)), 0.3 * Math.sqrt(2 * manifold.beta));
  }
});

test("a result outlives the growth of the memory, and the instance that a huge call retires", () => {
  const before = stiefel.log(canonical, three, sample);
  const copy = structuredClone(before);
  for (const n of [1e3, 1e6, 1e7]) {
    const [u, v] = [0, n - 1].map((i) => new Float64Array(n).fill(1, i, i + 1));
    close(stiefel.log({ n, p: 1, beta: 1 }, u, v).tangent.at(-1), Math.PI / 2);
    assert.deepEqual([before, stiefel.log(canonical, three, sample)], [copy, copy]);
  }
});

test("running out of memory is an exception, and the module goes on", () => {
  const printed = inNode(["--wasm-max-mem-pages=1024"], `
    for (const n of [2e6, 8e6]) { // in the solver, and in reserving the buffer
      try { tall(n); } catch (error) { console.log(error.kind, tall(2)); }
    }`);
  assert.deepEqual(printed.split("\n"), Array(2).fill(`memory ${Math.PI / 2}`));
});

test("the module goes on after the stack has run out in the middle of a call", () => {
  const printed = inNode([], `
    performance.now = () => 1 + performance.now(); // Go reads the clock when it collects garbage
    try { tall(1e6); } catch (error) { console.log(error.kind); }
    delete performance.now;
    console.log(tall(2));`);
  assert.equal(printed, `memory\n${Math.PI / 2}`);
});

test("Go collects its garbage, even if the event loop never turns", () => {
  // Each manifold is new, and together they take many times the memory allowed.
  assert.equal(inNode(["--wasm-max-mem-pages=1024"], `
    for (let i = 0; i < 300; i++) tall(20_000 + i);
    console.log(tall(2));`), String(Math.PI / 2));
});

test("calls leave no arrays behind", () => {
  const printed = inNode(["--expose-gc"], `
    for (let i = 0; i < 300; i++) tall(20_000);
    gc(); gc();
    console.log(process.memoryUsage().arrayBuffers);`);
  assert.ok(Number(printed) < 20e6, `${printed} bytes remain of the 96 MB that were passed`);
});
