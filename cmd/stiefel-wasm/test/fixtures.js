// What the tests share. ORTHOFRAME_BUILD names the folder that the build command wrote.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

assert.ok(process.env.ORTHOFRAME_BUILD, "name a build in ORTHOFRAME_BUILD, or run check.sh");
export const folder = resolve(process.env.ORTHOFRAME_BUILD);
export const moduleURL = pathToFileURL(join(folder, "stiefel.js")).href;
export const { load, StiefelError } = await import(moduleURL);
export const stiefel = await load();

export const projectFile = (name) => readFileSync(new URL(`../../../${name}`, import.meta.url), "utf8");
export const digits = (name) => Float64Array.from(projectFile(`testdata/digits/${name}.csv`).trim().split(/[,\s]+/), Number);

export const [three, sample, eight] = ["three", "three_sample1", "eight"].map(digits);
export const canonical = { n: 64, p: 4, beta: 0.5 };
export const sphere = { n: 3, p: 1, beta: 0.5 };

export const matrix = (...rows) => Float64Array.from(rows.flat());

/** The point of the sphere at a longitude and a latitude. */
export const globe = (east, north = 0) =>
  matrix(Math.cos(east) * Math.cos(north), Math.sin(east) * Math.cos(north), Math.sin(north));

/** The frame of St(3,2) that is spun by an angle within the plane z = 0. */
export const spun = (angle) => matrix([Math.cos(angle), -Math.sin(angle)], [Math.sin(angle), Math.cos(angle)], [0, 0]);

/** Frames that are the same on every run, and mostly far from each other. */
export const scattered = (manifold, count) => Array.from({ length: count }, (_, k) =>
  stiefel.nearest(manifold, Float64Array.from({ length: manifold.n * manifold.p }, (_, i) => Math.sin((1 + i + 100 * k) ** 2))));

/** Compares numbers, matrices or lists of matrices. */
export function close(got, want, tolerance = 1e-11) {
  if (typeof want === "number") return assert.ok(Math.abs(got - want) <= tolerance, `got ${got}, want ${want}`);
  assert.equal(got.length, want.length);
  want.forEach((x, i) => close(got[i], x, tolerance));
}
