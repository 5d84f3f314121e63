// Finds and compiles stiefel.wasm.

/**
 * Reads the stiefel.wasm that lies beside this file, or beside the bundle that holds it.
 * @returns {Promise<BufferSource>}
 */
export async function readWasm() {
  const url = address();
  const place = url ? url.protocol === "file:" && url : commonJSFile();
  if (place && "process" in globalThis) return readFile(place);
  const response = await fetch(url ?? "stiefel.wasm");
  if (!response.ok) throw new Error(`stiefel: ${response.url} gave status ${response.status}`);
  return response.arrayBuffer();
}

/** Bundlers that copy assets look for this very expression. It throws in a bundle that is no ES module. */
function address() {
  try {
    return new URL("./stiefel.wasm", import.meta.url);
  } catch {
    return undefined;
  }
}

function commonJSFile() {
  // @ts-expect-error: only CommonJS declares it.
  return typeof __filename === "string" ? String(__filename) : undefined; // eslint-disable-line no-undef
}

/**
 * A bundle that has no stiefel.wasm beside it may still be within reach of the installed package.
 * @param {URL | string} place The URL of stiefel.wasm, or the path of the running script.
 * @returns {Promise<BufferSource>}
 */
async function readFile(place) {
  const [fs, path, { createRequire }] = await Promise.all(["fs/promises", "path", "module"].map(builtIn));
  try {
    return await fs.readFile(typeof place === "string" ? path.join(path.dirname(place), "stiefel.wasm") : place);
  } catch (missing) {
    try {
      return await fs.readFile(createRequire(place).resolve("orthoframe/stiefel.wasm"));
    } catch {
      throw missing;
    }
  }
}

/** @param {string} name Of a module of node's. */
function builtIn(name) {
  const specifier = `node:${name}`; // in a variable, so that bundlers leave it alone
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}

// The least module that needs SIMD: (func (drop (i8x16.splat (i32.const 0)))).
const simdProbe = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 9, 1, 7, 0, 65, 0, 253, 15, 26, 11);

/** @param {BufferSource} bytes */
export async function compile(bytes) {
  const module = await WebAssembly.compile(bytes).catch((error) => {
    if (!(error instanceof WebAssembly.CompileError) || WebAssembly.validate(simdProbe)) throw error;
    throw new WebAssembly.CompileError(
      `stiefel: this runtime has no WebAssembly SIMD; build the module with -tags purego for it (${error.message})`);
  });
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "reserve")) {
    throw new WebAssembly.LinkError("stiefel: this is not the stiefel.wasm that was built with this stiefel.js");
  }
  return module;
}
