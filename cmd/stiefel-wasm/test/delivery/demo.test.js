import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { after, afterEach, test } from "node:test";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { folder, stiefel } from "../fixtures.js";

const executablePath = process.env.CHROMIUM ??
  process.env.PATH.split(delimiter).map((dir) => join(dir, "chromium")).find(existsSync);
assert.ok(executablePath, "put chromium on the PATH, or name a browser in CHROMIUM");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", "--disable-lcd-text"] });

const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
const sendWhole = (response, body) => response.end(body);
let sendWasm = sendWhole;
const server = createServer((request, response) => {
  const type = extname(request.url);
  readFile(join(folder, request.url)).then(
    (body) => (type === ".wasm" ? sendWasm : sendWhole)(response.setHeader("Content-Type", types[type]), body),
    () => response.writeHead(404).end(),
  );
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const origin = `http://127.0.0.1:${server.address().port}/`;

afterEach(() => (sendWasm = sendWhole));
after(async () => {
  await browser.close();
  server.close();
});

/** Runs steps on a new page, which must log no other errors, and ask nothing of another host. */
async function visit(options, steps, errors = []) {
  const context = await browser.newContext({ viewport: { width: 1040, height: 660 }, ...options });
  const problems = [];
  await context.route("**", (route) => {
    if (route.request().url().startsWith(origin)) return route.continue();
    problems.push(route.request().url());
    return route.abort();
  });
  const page = await context.newPage();
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  await page.goto(`${origin}index.html`);
  await steps(page);
  assert.deepEqual(problems, errors);
  await context.close();
}

/** Waits for the page to settle, holds what it shows against the library in node, and returns it. */
async function read(page) {
  await page.waitForSelector("main[aria-busy=false]");
  const shown = await page.evaluate(() => {
    const [u, v, beta, length, verdict] = ["u", "v", "beta", "length", "verdict"].map((id) => document.getElementById(id));
    const tracks = [...document.querySelectorAll(".track")].map((path) => path.getAttribute("d")).join("");
    return { u: u.value, v: v.value, beta: +beta.value, length: length.textContent, verdict: verdict.textContent, tracks };
  });
  const [u, v] = [shown.u, shown.v].map((text) => Float64Array.from(text.split(","), Number));
  const { distance, certified } = stiefel.log({ n: 3, p: 2, beta: shown.beta }, u, v);
  assert.equal(shown.length, distance.toFixed(4));
  assert.equal(shown.verdict, certified ? "Certified shortest" : "Best found");
  return shown;
}

async function centre(page, id) {
  const { x, y, width, height } = await page.locator(`#${id} .knob`).boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

async function mouseDrag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 6 });
  await page.mouse.up();
}

async function touchDrag(page, from, to) {
  const session = await page.context().newCDPSession(page);
  for (const [type, touchPoints] of [["touchStart", [from]], ["touchMove", [to]], ["touchEnd", []]]) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
}

/** Drags a tip towards the middle. It must follow, and move its own frame alone. */
async function checkDrag(page, id, drag) {
  const [before, from, box] = [await read(page), await centre(page, id), await page.locator("#scene").boundingBox()];
  const to = { x: 0.7 * from.x + 0.3 * (box.x + box.width / 2), y: 0.7 * from.y + 0.3 * (box.y + box.height / 2) };
  await drag(page, from, to);
  const [now, tip] = [await read(page), await centre(page, id)];
  assert.ok(Math.hypot(tip.x - to.x, tip.y - to.y) < 2, `${id} is not under the pointer`);
  assert.deepEqual(changes(before, now), [id[0], "length", "tracks"]);
}

const changes = (a, b) => ["u", "v", "length", "tracks"].filter((key) => a[key] !== b[key]);

test("the mouse and the keyboard move the frames, and the view", () => visit({}, async (page) => {
  await read(page);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  for (const id of ["u1", "u2", "v1", "v2"]) await checkDrag(page, id, mouseDrag);

  const dragged = await read(page);
  await page.press("#u2", "ArrowLeft");
  const pressed = await read(page);
  assert.deepEqual(changes(dragged, pressed), ["u", "length", "tracks"]);

  await mouseDrag(page, { x: 50, y: 50 }, { x: 150, y: 80 });
  assert.deepEqual(changes(pressed, await read(page)), ["tracks"]);

  await mouseDrag(page, await centre(page, "v1"), { x: 1030, y: 650 }); // far beyond the sphere
  assert.notEqual((await read(page)).v, pressed.v);
}));

const phone = (width, height) => ({ viewport: { width, height }, hasTouch: true, isMobile: true });

test("a finger moves the frames on a phone", () => visit(phone(375, 667), async (page) => {
  for (const id of ["u1", "v2"]) await checkDrag(page, id, touchDrag);
}));

// The second is what a browser's bars leave of the first.
for (const screen of [phone(375, 667), phone(375, 553), phone(667, 375), { viewport: { width: 1280, height: 720 } }]) {
  const { width, height } = screen.viewport;
  test(`the sphere, the result and every control are in view at ${width} × ${height}`, () => visit(screen, async (page) => {
    await read(page);
    for (const element of await page.locator("#scene, #length, #verdict, input, button").all()) {
      const box = await element.boundingBox();
      assert.ok(box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height, `${element} is out of view`);
    }
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }));
}

test("the page shows how much of a compressed download has come, and takes input meanwhile", async () => {
  let resume;
  const resumed = new Promise((resolve) => (resume = resolve));
  sendWasm = async (response, body) => {
    const packed = gzipSync(body);
    response.setHeader("Content-Encoding", "gzip").write(packed.subarray(0, packed.length >> 1));
    await resumed;
    response.end(packed.subarray(packed.length >> 1));
  };
  await visit(phone(375, 667), async (page) => {
    await page.getByText(/^[3-7]\d% of the solver/).waitFor();
    assert.ok(await page.isVisible("progress"));
    await page.fill("#beta", "0.7");
    resume();
    assert.equal((await read(page)).beta, 0.7);
    assert.ok(await page.isHidden("progress"));
  });
});

test("the page says when the download fails", () => {
  sendWasm = (response) => response.writeHead(404).end();
  return visit({}, (page) => page.getByText(/did not load.*status 404/).waitFor(),
    ["Failed to load resource: the server responded with a status of 404 (Not Found)"]);
});

test("beta changes the geodesic, and every preset has an answer", () => visit({}, async (page) => {
  const before = await read(page);
  await page.fill("#beta", "0.2");
  assert.deepEqual(changes(before, await read(page)), ["length", "tracks"]);

  const verdicts = new Set();
  for (const pair of ["near", "far", "spin", "opposite"]) {
    await page.click(`[data-pair=${pair}]`);
    for (const beta of ["0.1", "3"]) {
      await page.fill("#beta", beta);
      verdicts.add((await read(page)).verdict);
    }
  }
  assert.equal(verdicts.size, 2);

  await page.click("text=Canonical");
  assert.equal((await read(page)).length, Math.PI.toFixed(4)); // half a turn
}));

test("the module also runs on a page's own thread", () => visit({}, async (page) => {
  const result = await page.evaluate(async () => {
    const { distance } = await (await import("./stiefel.js")).load();
    return [distance({ n: 2, p: 1, beta: 1 }, Float64Array.of(1, 0), Float64Array.of(0, 1)), typeof process];
  });
  assert.deepEqual(result, [Math.PI / 2, "undefined"]);
}));

test("a bundle that is a classic script fetches the WebAssembly from beside the page", () => visit({}, async (page) => {
  const { outputFiles } = buildSync({ entryPoints: [join(folder, "stiefel.js")], bundle: true, globalName: "orthoframe", write: false });
  const quarterTurn = "distance({ n: 2, p: 1, beta: 1 }, Float64Array.of(1, 0), Float64Array.of(0, 1))";
  assert.equal(await page.evaluate(`${outputFiles[0].text}; orthoframe.load().then(({ distance }) => ${quarterTurn})`), Math.PI / 2);
}));
