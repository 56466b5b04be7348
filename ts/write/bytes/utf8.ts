import { newDecoder, textEncoder } from "../../base/unicode.ts";

let decoder: TextDecoder | undefined;

/** `bytes` must be well-formed. */
export function decodeUtf8(bytes: Uint8Array): string {
  if (bytes.length >= WORTH_TRANSCODING) {
    if (nodeBuffers === undefined) nodeBuffers = probeNode();
    if (nodeBuffers !== null && !nodeBuffers.isAscii(bytes)) return transcoded(nodeBuffers, bytes);
  }
  decoder ??= newDecoder();
  return decoder.decode(bytes);
}

// In Node, TextDecoder is several times slower than `transcode` once the text is not ASCII.

interface NodeBuffers {
  isAscii(bytes: Uint8Array): boolean;
  transcode(bytes: Uint8Array, from: string, to: string): { toString(encoding: string): string };
}

const WORTH_TRANSCODING = 2048;
/** Node's `buffer` module: `undefined` before the first look for it, and `null` if this runtime has none. */
let nodeBuffers: NodeBuffers | null | undefined;

function transcoded(buffers: NodeBuffers, bytes: Uint8Array): string {
  return buffers.transcode(bytes, "utf8", "ucs2").toString("ucs2");
}

/** Other runtimes lack the module, or imitate it with functions that throw. */
function probeNode(): NodeBuffers | null {
  try {
    const host = globalThis as unknown as { process: { getBuiltinModule(name: string): NodeBuffers } };
    const buffers = host.process.getBuiltinModule("buffer");
    const sample = textEncoder().encode("é😀");
    return !buffers.isAscii(sample) && transcoded(buffers, sample) === "é😀" ? buffers : null;
  } catch {
    return null;
  }
}
