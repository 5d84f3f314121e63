import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { load } from "../dist/stiefel.js";

const stiefel = await load();

const executablePath = process.env.CHROMIUM ??
  process.env.PATH.split(delimiter).map((dir) => join(dir, "chromium")).find(existsSync);
assert.ok(executablePath, "put chromium on the PATH, or name a browser in CHROMIUM");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", "--disable-lcd-text"] });

const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
const server = createServer((request, response) => {
  readFile(new URL(`../dist${request.url}`, import.meta.url)).then(
    (body) => response.writeHead(200, { "Content-Type": types[extname(request.url)] }).end(body),
    () => response.writeHead(404).end(),
  );
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const origin = `http://127.0.0.1:${server.address().port}/`;

after(async () => {
  await browser.close();
  server.close();
});

/** Runs steps on a new page, which must log no error and ask nothing of another host. */
async function visit(options, steps) {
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
  assert.deepEqual(problems, []);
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

test("a finger moves the frames on a phone, where the page fits", () =>
  visit({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true }, async (page) => {
    for (const id of ["u1", "v2"]) await checkDrag(page, id, touchDrag);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }));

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
