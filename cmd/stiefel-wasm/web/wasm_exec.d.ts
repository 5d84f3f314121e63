// Go's loader, as the build command wraps it. It is not kept in the repository.
export default function (
  globalThis: object,
  console: { log(text: string): void; warn(text: string): void },
  setTimeout: (callback: () => void, delay: number) => unknown,
): { importObject: WebAssembly.Imports; exited: boolean; run(instance: WebAssembly.Instance): Promise<void> };
