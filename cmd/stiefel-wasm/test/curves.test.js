import assert from "node:assert/strict";
import { test } from "node:test";
import { canonical, close, globe, matrix, sample, scattered, sphere, spun, stiefel, three } from "./fixtures.js";

const { log, distance, geodesic, interpolate, field } = stiefel;

// Spins commute, so on them each curve is its flat namesake, in the angle.
const frames = { n: 3, p: 2, beta: 0.5 };
const spinning = (angle, rate) => spun(angle + Math.PI / 2).map((x) => rate * x);

test("a geodesic has constant speed", () => {
  const { tangent, distance: length } = log(canonical, three, sample);
  const times = [0, 0.25, 1, -2];
  const path = geodesic(canonical, three, tangent, times);
  close(path.map((frame) => distance(canonical, three, frame)), times.map((t) => Math.abs(t) * length));
  close(path[2], sample);
  assert.deepEqual(geodesic(canonical, three, tangent, Float64Array.from(times)), path);
  assert.deepEqual(geodesic(canonical, three, tangent, []), []);
});

test("the piecewise curve is linear between its points", () => {
  const result = interpolate(frames, [0, 0.2, 1].map(spun), [1, 2, 4], [3, 1, 1.5, 4]);
  close(result.frames, [0.6, 0, 0.1, 1].map(spun));
  assert.equal(result.certified, true);
  assert.deepEqual(interpolate(frames, [0, 1].map(spun), [0, 1], []).frames, []);
});

test("the smooth curve reproduces a parabola", () => {
  const parabola = (t) => spun(0.1 * t * t);
  const [times, at] = [[0, 1, 2, 3], [0.5, 1.25, 2.9]];
  close(interpolate(frames, times.map(parabola), times, at, { smooth: true }).frames, at.map(parabola));
});

test("Hermite's curve reproduces a cubic", () => {
  const angle = (t) => 0.05 * t ** 3;
  const [times, at] = [[0, 1, 2.5], [0.5, 2]];
  const velocities = times.map((t) => spinning(angle(t), 0.15 * t * t));
  close(interpolate(frames, times.map(angle).map(spun), times, at, { velocities }).frames, at.map(angle).map(spun));
});

test("a curve of subspaces ignores the signs of its bases", () => {
  const points = [globe(0), globe(Math.PI + 0.4)];
  close(interpolate({ n: 3, p: 1, subspace: true }, points, [0, 1], [0.25]).frames, [globe(0.1)]);
});

test("a curve is certified only if each of its geodesics is", () => {
  const manifold = { n: 4, p: 3, beta: 5 };
  const points = scattered(manifold, 8);
  assert.ok(points.slice(1).some((v, i) => !log(manifold, points[i], v).certified));
  assert.equal(interpolate(manifold, points, [...points.keys()], [0]).certified, false);
});

test("a field reproduces a linear function of its parameters", () => {
  const linear = ([x, y]) => spun(0.2 * x - 0.001 * y);
  const sites = [[0, 0], [1, 0], [0, 100], [1, 100], matrix(0.3, 60)];
  const at = [[0.5, 20], [1, 100], [1.5, -30]];
  const result = field(frames, sites.map(linear), sites, at);
  close(result.frames, at.map(linear));
  assert.deepEqual([result.certified, result.spread], [true, false]);
});

test("a field passes through points that are spread, and says that they are", () => {
  const points = [globe(0, 0.1), globe(2, 0.2), globe(4, 0.1)];
  const sites = [[0], [1], [3]];
  const result = field(sphere, points, sites, sites);
  close(result.frames, points, 1e-10);
  assert.equal(result.spread, true);
});

test("misfit exposes sites that span orders of magnitude", () => {
  const headings = [0, 1, 2, 3, 4];
  const misfit = (site) => field(frames, headings.map((i) => spun(0.1 * i)), headings.map((i) => [site(i)]), []).misfit;
  assert.ok(misfit((i) => 10 ** i) > 1);
  close(misfit((i) => i), 0, 1e-9);
});
