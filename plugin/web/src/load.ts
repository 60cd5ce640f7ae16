/** Finds and compiles bandlimit.wasm, on the network or, in Node, on the disk. */

interface Files {
  readFile(path: string | URL): Promise<Uint8Array<ArrayBuffer>>;
}

interface Host {
  process?: { getBuiltinModule?: (name: "node:fs/promises") => Files };
}

export interface LoadOptions {
  /** Where bandlimit.wasm is, or its contents. By default it is beside this file. */
  wasm?: string | URL | BufferSource | WebAssembly.Module;
}

/** The server's root, in the address of a script that Vite's dev server has bundled. */
const VITE_BUNDLE = /^(.*?)\/(?:@fs\/|node_modules\/|(?=\.vite\/))(?:.*\/)?\.vite\/deps\//;

let ownModule: Promise<WebAssembly.Module> | undefined;

/**
 * Vite's dev server bundles the package into a folder of its own, and before version 8 leaves the
 * other files behind. This asks it where one is. Anywhere else it gives nothing.
 */
export async function leftBehind(file: string): Promise<string | undefined> {
  const root = VITE_BUNDLE.exec(import.meta.url)?.[1];
  if (!root) return undefined;
  const question = `${root}/@id/bandlimit/${file}?import&url`;
  const answer = (await import(/* @vite-ignore */ /* webpackIgnore: true */ question)) as {
    default: string;
  };
  return answer.default;
}

async function load(place: string | URL): Promise<WebAssembly.Module> {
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

async function loadOwn(): Promise<WebAssembly.Module> {
  try {
    return await load(
      (await leftBehind("bandlimit.wasm")) ?? new URL("./bandlimit.wasm", import.meta.url),
    );
  } catch (error) {
    ownModule = undefined;
    throw error;
  }
}

export async function moduleOf(wasm: LoadOptions["wasm"]): Promise<WebAssembly.Module> {
  if (wasm === undefined) return (ownModule ??= loadOwn());
  if (wasm instanceof WebAssembly.Module) return wasm;
  return typeof wasm === "string" || wasm instanceof URL ? load(wasm) : WebAssembly.compile(wasm);
}
