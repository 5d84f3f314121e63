// Draws frames in the unit sphere as SVG, and maps the pointer back onto it.

/**
 * @typedef {number[]} Vector Three coordinates.
 * @typedef {Vector[]} Frame Two orthonormal columns.
 */

const radius = 265; // of the ball in index.html

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(s: number, a: Vector, t: number, b: Vector) => Vector} */
const combine = (s, a, t, b) => a.map((x, i) => s * x + t * b[i]);

/** @type {(a: Vector) => Vector} */
const unit = (a) => a.map((x) => x / Math.hypot(...a));

/** @type {(frame: Frame, angle: number) => Vector} */
const inPlane = ([a, b], angle) => combine(Math.cos(angle), a, Math.sin(angle), b);

/** @type {(frame: Frame, angle: number) => Vector[]} */
const arc = (frame, angle) => Array.from({ length: 65 }, (_, i) => inPlane(frame, (angle * i) / 64));

/** @type {(a: Vector, b: Vector) => Frame} */
export function orthonormalize(a, b) {
  const first = unit(a);
  return [first, unit(combine(1, b, -dot(first, b), first))];
}

/** @type {(frame: Frame, angle: number) => Frame} */
export const spin = (frame, angle) => [inPlane(frame, angle), inPlane(frame, angle + Math.PI / 2)];

/**
 * Turns a frame by the least rotation that takes one of its columns to target.
 * @type {(frame: Frame, column: number, target: Vector) => Frame}
 */
export function carry(frame, column, target) {
  // On the other column, that rotation is the reflection along the sum of the
  // old and the new tip. If they are opposite, the other column is the axis.
  const sum = combine(1, frame[column], 1, target);
  const other = frame[1 - column];
  const moved = orthonormalize(target, combine(1, other, (-2 * dot(sum, other)) / Math.max(dot(sum, sum), 1e-12), sum));
  return column === 0 ? moved : moved.reverse();
}

/** An orthographic camera that orbits the z axis. */
export class View {
  yaw = 0.5;
  pitch = 0.35;

  /** The directions right, down and towards the eye. */
  get axes() {
    const [c, s, C, S] = [Math.cos(this.yaw), Math.sin(this.yaw), Math.cos(this.pitch), Math.sin(this.pitch)];
    return [[-s, c, 0], [c * S, s * S, -C], [c * C, s * C, S]];
  }

  /** @type {(dx: number, dy: number) => void} */
  orbit(dx, dy) {
    this.yaw -= dx / radius;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + dy / radius));
  }

  /** @type {(a: Vector) => { x: number, y: number, behind: boolean }} */
  project(a) {
    const [x, y, depth] = this.axes.map((axis) => radius * dot(axis, a));
    return { x, y, behind: depth < -1e-6 }; // the rim is in front, whatever the rounding
  }

  /**
   * The point of the sphere under (x, y), or the nearest on its rim.
   * @type {(x: number, y: number, behind: boolean) => Vector}
   */
  lift(x, y, behind) {
    const [right, down, eye] = this.axes;
    const depth = Math.sqrt(Math.max(0, radius ** 2 - x ** 2 - y ** 2));
    return unit(combine(1, combine(x, right, y, down), behind ? -depth : depth, eye));
  }
}

const [X, Y, Z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const origin = [0, 0, 0];
const meridians = [0, 1, 2, 3].map((i) => arc([Z, inPlane([X, Y], (i * Math.PI) / 4)], 2 * Math.PI));
const parallels = [-1, 0, 1].map((i) =>
  arc([X, Y], 2 * Math.PI).map((a) => inPlane([a, Z], (i * Math.PI) / 4)));

/**
 * Returns the SVG of two frames and of the paths between them.
 * @type {(view: View, frames: Record<string, Frame>, chosen: Frame[], canonical: Frame[]) => string}
 */
export function draw(view, frames, chosen, canonical) {
  const at = (/** @type {{ x: number, y: number }} */ { x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;

  /** @type {(style: string, points: Vector[]) => string} */
  const line = (style, points) => `<path class="${style}" d="M${points.map((a) => at(view.project(a))).join("L")}"/>`;

  /** @type {(style: string, points: Vector[]) => string} */
  function onSphere(style, points) {
    const sides = ["", ""];
    points.map((a) => view.project(a)).forEach((point, i, all) => {
      if (i === 0) return;
      if (i === 1 || point.behind !== all[i - 1].behind) sides[+point.behind] += `M${at(all[i - 1])}`;
      sides[+point.behind] += `L${at(point)}`;
    });
    return `<path class="${style} behind" d="${sides[1]}"/><path class="${style}" d="${sides[0]}"/>`;
  }

  /** @type {(style: string, path: Frame[]) => string[]} */
  const tracks = (style, path) => [0, 1].map((column) => onSphere(style, path.map((frame) => frame[column])));

  /** @type {(a: Vector) => string} */
  function bead(a) {
    const { x, y, behind } = view.project(a);
    return `<circle class="bead${behind ? " behind" : ""}" cx="${x}" cy="${y}" r="4"/>`;
  }

  const between = chosen.slice(0, -1).filter((_, i) => i > 0 && i % 9 === 0);
  return [
    ...[...meridians, ...parallels].map((circle) => onSphere("grid", circle)),
    ...between.map(([a, b]) => line("between", [a, origin, b])),
    ...Object.entries(frames).flatMap(([name, frame]) => [
      line(`sector ${name}`, [origin, ...arc(frame, Math.PI / 2)]),
      line(`arms ${name}`, [frame[0], origin, frame[1]]),
    ]),
    ...tracks("canonical", canonical),
    ...tracks("track", chosen),
    ...between.flat().map(bead),
  ].join("");
}
