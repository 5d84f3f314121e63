// Fetches a file, and tells how far it has come.

/**
 * @param {URL} url
 * @param {(bytes: number) => void} report Is told how many have come, as they are once decompressed.
 */
export async function download(url, report) {
  const response = await fetch(url);
  if (!response.ok || !response.body) throw new Error(`${url} gave status ${response.status}`);
  let bytes = 0;
  const counter = new TransformStream({
    transform(/** @type {Uint8Array} */ chunk, next) {
      report((bytes += chunk.length));
      next.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).arrayBuffer();
}
