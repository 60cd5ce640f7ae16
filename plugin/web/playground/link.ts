/** A document in a URL's fragment: JSON, deflated with a checksum, in base64url. */
import { readStored, storedForm, type ShaderDocument } from "./document";

const PREFIX = "#shader=";
const MAX_LINK = 64 * 1024;
const MAX_JSON = 256 * 1024;
const DAMAGED = "This link is damaged, perhaps cut short when it was copied.";
const OVERSIZED = "This link is too large: a link holds at most 64 KiB, for a shader of 256 KiB.";

/** Its message is for the user. */
export class LinkError extends Error {}

/** Stops at the limit, since a short link can inflate to a great size. */
async function pipe(
  bytes: Uint8Array<ArrayBuffer>,
  through: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const output = new Uint8Array(MAX_JSON);
  for (let size = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return output.subarray(0, size);
    if (size + value.length > MAX_JSON) {
      await reader.cancel();
      throw new LinkError(OVERSIZED);
    }
    output.set(value, size);
    size += value.length;
  }
}

export async function writeFragment(shader: ShaderDocument): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(storedForm(shader)));
  if (json.length > MAX_JSON) throw new LinkError(OVERSIZED);
  const packed = await pipe(json, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (fragment.length > MAX_LINK) throw new LinkError(OVERSIZED);
  return fragment;
}

async function unpack(text: string): Promise<object> {
  try {
    const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = Uint8Array.from(binary, (letter) => letter.charCodeAt(0));
    const json = await pipe(packed, new DecompressionStream("deflate"));
    return { ...(JSON.parse(new TextDecoder().decode(json)) as object) };
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError(DAMAGED);
  }
}

/** Null if the address has no fragment. */
export async function readFragment(fragment: string): Promise<ShaderDocument | null> {
  if (!fragment) return null;
  if (fragment.length > MAX_LINK) throw new LinkError(OVERSIZED);
  if (!fragment.startsWith(PREFIX)) throw new LinkError(DAMAGED);
  const shader = readStored(await unpack(fragment.slice(PREFIX.length)));
  if (shader === "newer") throw new LinkError("This link was made by a newer playground.");
  if (shader === "damaged") throw new LinkError(DAMAGED);
  return shader;
}
