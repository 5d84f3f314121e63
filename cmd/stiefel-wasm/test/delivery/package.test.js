// Uses the build as its users do: packed, and installed in a project of their own.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { buildSync } from "esbuild";
import { folder, projectFile } from "../fixtures.js";

const root = mkdtempSync(join(tmpdir(), "orthoframe"));
after(() => rmSync(root, { recursive: true }));
const project = join(root, "project");
const installed = join(project, "node_modules/orthoframe");

const run = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: "utf8" }).trim();
const node = (...args) => run(process.execPath, ...args);

/** Writes a file of the project, and returns its path. */
function write(name, text) {
  writeFileSync(join(project, name), text);
  return join(project, name);
}

mkdirSync(project);
write("package.json", "{}");
run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${run("npm", "pack", "--silent", folder)}`);

const quarterTurn = "console.log(distance({ n: 2, p: 1, beta: 1 }, Float64Array.of(1, 0), Float32Array.of(0, 1)))";
const program = write("program.mjs", `import { load } from "orthoframe"; load().then(({ distance }) => ${quarterTurn});`);
const printed = String(Math.PI / 2);

test("the package has a version and both licences, and leaves the demo out", () => {
  const read = (name) => readFileSync(join(installed, name), "utf8");
  assert.match(JSON.parse(read("package.json")).version, /^\d+\.\d+\.\d+/);
  assert.equal(read("LICENSE"), projectFile("LICENSE"));
  assert.match(read("LICENSE-GO"), /The Go Authors/);
  assert.deepEqual(readdirSync(installed).filter((name) => /demo|html/.test(name)), []);
});

test("it runs under node", () => assert.equal(node(program), printed));

/** Runs the first example of a page, which must print what its comments say. */
function checkExample(page) {
  const [, example] = page.match(/```js\n(.*?)```/s);
  const promised = [...example.matchAll(/console\.log.*; \/\/ (.*)/g)].map((match) => match[1]);
  assert.equal(node(write("example.mjs", example)), promised.join("\n"));
}

test("the manual's examples print what their comments say", () => {
  symlinkSync(folder, join(project, "orthoframe-js"));
  for (const page of ["javascript", "minimize"]) checkExample(projectFile(`docs/${page}.md`));
});

test("the package has a README, whose example does so too", () => checkExample(readFileSync(join(installed, "README.md"), "utf8")));

test("it type-checks under TypeScript, as node resolves it and as a bundler does", () => {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  copyFileSync(new URL("consumer.mts", import.meta.url), join(project, "consumer.mts"));
  for (const [module, resolution] of [["nodenext", "nodenext"], ["esnext", "bundler"]]) {
    node(tsc, "--strict", "--noEmit", "--target", "es2022", "--lib", "es2022", "--module", module, "--moduleResolution", resolution, "consumer.mts");
  }
});

for (const [format, name] of [["esm", "bundle.mjs"], ["cjs", "bundle.cjs"]]) {
  /** Bundles the program into a folder, and returns the bundle's path. */
  const bundle = (dir) => {
    const outfile = join(dir, name);
    assert.deepEqual(buildSync({ entryPoints: [program], bundle: true, platform: "node", format, outfile }).warnings, []);
    return outfile;
  };

  test(`a bundle as ${format} finds the installed WebAssembly`, () => assert.equal(node(bundle(join(project, "out"))), printed));

  test(`a bundle as ${format} that is shipped alone needs stiefel.wasm beside it`, () => {
    const alone = bundle(join(root, format));
    assert.throws(() => execFileSync(process.execPath, [alone], { stdio: "pipe" }), /ENOENT.*stiefel\.wasm/);
    copyFileSync(join(installed, "stiefel.wasm"), join(root, format, "stiefel.wasm"));
    assert.equal(node(alone), printed);
  });
}

test("a bundle for browsers asks for nothing of node's, and may hold the WebAssembly itself", () => {
  const inline = write("inline.mjs", `import { load } from "orthoframe"; import wasm from "orthoframe/stiefel.wasm";
    load(wasm).then(({ distance }) => ${quarterTurn});`);
  const outfile = join(root, "inline.js");
  const options = { entryPoints: [inline], bundle: true, platform: "browser", target: "es2022", loader: { ".wasm": "binary" }, outfile };
  assert.deepEqual(buildSync(options).warnings, []);
  assert.equal(node(outfile), printed);
});
