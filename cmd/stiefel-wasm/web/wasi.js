// As much of WASI as Go's runtime needs: a clock, random bytes, and somewhere to
// say why it stops. The program has no files, arguments or environment.

const [success, badFile, unsupported] = [0, 8, 52];

/**
 * Instantiates a WASI library and runs its initialiser. Go prints only when it cannot
 * go on, so the call that is running throws an Error with the first line printed.
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.ModuleImports} host The program's own imports.
 */
export function instantiate(module, host) {
  let printed = "";
  const view = () => new DataView(memory.buffer);
  const bytes = (/** @type {number} */ at, /** @type {number} */ length) => new Uint8Array(memory.buffer, at >>> 0, length);

  /** @type {(count: number, size: number) => number} */
  function emptyList(count, size) {
    view().setUint32(count >>> 0, 0, true);
    view().setUint32(size >>> 0, 0, true);
    return success;
  }

  // Addresses arrive as signed integers, so those above 2 GiB need >>> 0.
  /** @type {Record<string, (...args: number[]) => number>} */
  const system = {
    args_sizes_get: emptyList,
    environ_sizes_get: emptyList,
    args_get: () => success,
    environ_get: () => success,
    fd_prestat_get: () => badFile,
    sched_yield: () => success,
    poll_oneoff(_subscriptions, _events, _count, ready) { // a sleep, which may always end early
      view().setUint32(ready >>> 0, 0, true);
      return success;
    },
    clock_time_get(_clock, _precision, time) {
      view().setBigUint64(time >>> 0, BigInt(Math.round(performance.now() * 1e6)) + 1n, true); // Go refuses 0
      return success;
    },
    random_get(at, length) { // it seeds only the hashing of maps
      bytes(at, length).forEach((_, i, all) => (all[i] = 256 * Math.random()));
      return success;
    },
    fd_write(_file, pieces, _count, written) { // a write may stop after its first piece
      const [at, length] = [0, 4].map((offset) => view().getUint32((pieces >>> 0) + offset, true));
      printed += new TextDecoder().decode(bytes(at, length));
      if (printed.includes("\n")) throw new Error(printed.trim());
      view().setUint32(written >>> 0, length, true);
      return success;
    },
    proc_exit(status) {
      throw new Error(`the program exited with status ${status}`);
    },
  };
  for (const { name } of WebAssembly.Module.imports(module)) system[name] ??= () => unsupported;

  const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: system, host });
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  const functions = /** @type {Record<string, (...counts: number[]) => number>} */ (exports);
  functions._initialize();
  return { memory, functions };
}
