// The demo's state and controls.

import { download } from "./demo-download.js";
import { View, carry, draw, orthonormalize, spin } from "./demo-scene.js";

/** @import { Frame } from "./demo-scene.js" */
/** @import { Answer, Question } from "./demo-worker.js" */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 */
function find(selector, type) {
  const element = document.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

const scene = find("#scene", SVGSVGElement);
const slider = find("#beta", HTMLInputElement);
const tips = ["u", "v"].flatMap((name) =>
  [0, 1].map((column) => ({ name, column, element: find(`#${name}${column + 1}`, SVGGElement) })));

const home = orthonormalize([0.72, -0.62, -0.3], [0.45, 0.1, 0.89]);
/** @type {Record<string, Frame>} */
const targets = {
  near: orthonormalize([0.92, 0.1, -0.38], [0.3, 0.55, 0.8]),
  far: orthonormalize([0.37, 0.55, 0.75], [0.21, 0.73, -0.64]),
  spin: spin(home, 2.6),
  opposite: spin(home, Math.PI),
};

const view = new View();
/** @type {Record<string, Frame>} */
let frames = { u: home, v: targets.far };
/** @type {Frame[][]} The geodesics at the chosen β and at ½. */
let paths = [[], []];

/** @type {(frame: Frame) => Float64Array} */
const toRows = ([a, b]) => Float64Array.from(a.flatMap((x, i) => [x, b[i]]));

/** @type {(rows: Float64Array) => Frame} */
const toColumns = (rows) => [0, 1].map((j) => [rows[j], rows[2 + j], rows[4 + j]]);

function render() {
  find("#drawing", SVGGElement).innerHTML = draw(view, frames, paths[0], paths[1]);
  for (const { name, column, element } of tips) {
    const { x, y, behind } = view.project(frames[name][column]);
    element.setAttribute("transform", `translate(${x} ${y})`);
    element.classList.toggle("behind", behind);
  }
  for (const [name, [a, b]] of Object.entries(frames)) {
    const cell = (/** @type {number} */ x) => (Math.round(x * 1000) / 1000).toFixed(3).replace("-", "−").padStart(6);
    const matrix = find(`#${name}`, HTMLDataElement);
    matrix.value = toRows([a, b]).join();
    matrix.textContent = a.map((x, i) => `${cell(x)} ${cell(b[i])}`).join("\n");
  }
  find("#beta-value", HTMLOutputElement).value = slider.valueAsNumber.toFixed(2);
}

const [progress, percent] = [find("#progress", HTMLProgressElement), find("#percent", HTMLElement)];

/** @param {number} bytes */
function showProgress(bytes) {
  progress.value = bytes;
  percent.textContent = `${Math.floor(100 * progress.position)}% of the solver`;
}

// The page fetches the WebAssembly, while the worker is still fetching its scripts.
showProgress(0);
const worker = new Worker(new URL("./demo-worker.js", import.meta.url), { type: "module" });
const ready = download(new URL("./stiefel.wasm", import.meta.url), showProgress).then((wasm) => worker.postMessage(wasm, [wasm]));

// One question is out at a time. Changes made meanwhile merge into the next, so
// the answers never fall behind the pointer.
let busy = false;
let stale = false;

function update() {
  render();
  stale = busy;
  if (busy) return;
  busy = true;
  find("main", HTMLElement).setAttribute("aria-busy", "true");
  /** @type {Question} */
  const question = { u: toRows(frames.u), v: toRows(frames.v), beta: slider.valueAsNumber };
  ready.then(() => worker.postMessage(question), (error) => show({ error: `The solver did not load: ${error.message}` }));
}

/** @param {Answer} answer */
function show(answer) {
  const length = find("#length", HTMLDataElement);
  const verdict = find("#verdict", HTMLElement);
  const note = find("#note", HTMLElement);
  if ("error" in answer) {
    paths = [[], []];
    length.value = "";
    length.textContent = "–";
    verdict.className = "";
    verdict.textContent = "No answer";
    note.textContent = answer.error;
  } else {
    const { chosen, canonical } = answer;
    paths = [chosen, canonical].map((route) => route.path.map(toColumns));
    length.value = String(chosen.distance);
    length.textContent = chosen.distance.toFixed(4);
    verdict.className = chosen.certified ? "certified" : "";
    verdict.textContent = chosen.certified ? "Certified shortest" : "Best found";
    note.textContent = chosen.certified ? "No shorter path exists." : "No proof rules out a shorter path.";
  }
  busy = false;
  find("main", HTMLElement).setAttribute("aria-busy", String(stale));
  if (stale) update();
  else render();
}

worker.addEventListener("message", (event) => show(event.data));
worker.addEventListener("error", () => show({ error: "The solver did not load." }));

/**
 * Returns a function that moves a tip by an offset from where it is now. It
 * stays on its side of the sphere.
 * @param {typeof tips[number]} tip
 * @returns {(dx: number, dy: number) => void}
 */
function grab({ name, column }) {
  const { x, y, behind } = view.project(frames[name][column]);
  return (dx, dy) => {
    frames[name] = carry(frames[name], column, view.lift(x + dx, y + dy, behind));
    update();
  };
}

/** @returns {(dx: number, dy: number) => void} */
function grabView() {
  const { yaw, pitch } = view;
  return (dx, dy) => {
    Object.assign(view, { yaw, pitch }).orbit(dx, dy);
    render();
  };
}

/** @type {Map<number, { start: DOMPoint, move: (dx: number, dy: number) => void }>} By pointer, so each finger has its own. */
const drags = new Map();

/** @param {PointerEvent} event */
const locate = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(scene.getScreenCTM()?.inverse());

scene.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  // The nearest tip within reach, since one may cover part of another.
  const start = locate(event);
  let move = grabView();
  let reach = event.pointerType === "touch" ? 50 : 35;
  for (const tip of tips) {
    const { x, y } = view.project(frames[tip.name][tip.column]);
    const gap = Math.hypot(x - start.x, y - start.y);
    if (gap <= reach) [move, reach] = [grab(tip), gap];
  }
  drags.set(event.pointerId, { start, move });
  scene.setPointerCapture(event.pointerId);
});
scene.addEventListener("pointermove", (event) => {
  const drag = drags.get(event.pointerId);
  const { x, y } = locate(event);
  drag?.move(x - drag.start.x, y - drag.start.y);
});
scene.addEventListener("lostpointercapture", (event) => drags.delete(event.pointerId));

/** @type {Record<string, [number, number] | undefined>} */
const steps = { ArrowLeft: [-8, 0], ArrowRight: [8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] };
for (const tip of tips) {
  tip.element.addEventListener("keydown", (event) => {
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    grab(tip)(...step);
  });
}

slider.addEventListener("input", update);
for (const button of document.querySelectorAll("button")) {
  const { beta, pair } = button.dataset;
  button.addEventListener("click", () => {
    if (beta) slider.value = beta;
    if (pair) frames = { u: home, v: targets[pair] };
    update();
  });
}

update();
