/** Finds and compiles bandlimit.wasm, on the network or, in Node, on the disk. */

interface Files {
  readFile(path: string | URL): Promise<Uint8Array<ArrayBuffer>>;
}

interface Host {
  process?: { getBuiltinModule?: (name: "node:fs/promises") => Files };
}

export async function load(
  place: string | URL = new URL("./bandlimit.wasm", import.meta.url),
): Promise<WebAssembly.Module> {
  // Not an import, which bundlers and browsers would try to resolve.
  const files = (globalThis as Host).process?.getBuiltinModule?.("node:fs/promises");
  const address = String(place);
  if (files && !/^(https?|data|blob):/.test(address))
    return WebAssembly.compile(
      await files.readFile(address.startsWith("file:") ? new URL(address) : address),
    );
  const response = await fetch(place);
  if (!response.ok) throw new Error(`Cannot load ${address}: HTTP ${String(response.status)}`);
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
