/** One instance of the WebAssembly module: the C API of bandlimit.h, and its memory. */

export type Pointer = number;

/** The functions of wasm/exports.txt. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(pointer: Pointer): void;
  bl_describe(topic: number, text: Pointer, size: number): number;
  bl_compiler_create(): Pointer;
  bl_options_create(): Pointer;
  bl_options_destroy(options: Pointer): void;
  bl_options_parse(options: Pointer, words: Pointer, count: number, used: Pointer): number;
  bl_options_error(options: Pointer): Pointer;
  bl_web_use_host_reader(options: Pointer): void;
  bl_compile(
    compiler: Pointer,
    options: Pointer,
    name: Pointer,
    source: Pointer,
    size: number,
  ): Pointer;
  bl_result_code(result: Pointer, size: Pointer): Pointer;
  bl_result_text(result: Pointer, which: number): Pointer;
  bl_result_dependency(result: Pointer, index: number): Pointer;
  bl_result_missing_file(result: Pointer, index: number): Pointer;
  bl_result_destroy(result: Pointer): void;
}

export const WORD = 4;
const NO_SUCH_CALL = 52; // WASI's ENOSYS
const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function bytesOf(contents: string | Uint8Array): Uint8Array {
  return typeof contents === "string" ? encoder.encode(contents) : contents;
}

export class Instance {
  readonly c: Exports;
  readonly compiler: Pointer;
  /** Serves the library's reads during a compile. */
  read: (path: string) => Uint8Array | undefined = () => undefined;
  #temporaries: Pointer[] = [];

  constructor(module: WebAssembly.Module) {
    this.c = new WebAssembly.Instance(module, this.#imports(module)).exports as unknown as Exports;
    this.c._initialize();
    this.compiler = allocated(this.c.bl_compiler_create());
  }

  /** Copies bytes in, with a zero after them. They last until freeTemporaries. */
  temporary(contents: string | Uint8Array): Pointer {
    const pointer = this.#copy(bytesOf(contents));
    this.#temporaries.push(pointer);
    return pointer;
  }

  temporaryWords(words: readonly number[]): Pointer {
    return this.temporary(new Uint8Array(Uint32Array.from(words).buffer));
  }

  freeTemporaries(): void {
    for (const pointer of this.#temporaries.splice(0)) this.c.free(pointer);
  }

  wordAt(pointer: Pointer): number {
    return new DataView(this.c.memory.buffer).getUint32(pointer, true);
  }

  bytesAt(pointer: Pointer, size: number): Uint8Array<ArrayBuffer> {
    return this.#memory.slice(pointer, pointer + size);
  }

  textAt(pointer: Pointer): string {
    return decoder.decode(this.#memory.subarray(pointer, this.#memory.indexOf(0, pointer)));
  }

  /** Any call may grow the memory, which ends the views of it. */
  get #memory(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.c.memory.buffer);
  }

  #copy(bytes: Uint8Array): Pointer {
    const pointer = allocated(this.c.malloc(bytes.length + 1));
    this.#memory.set(bytes, pointer);
    this.#memory[pointer + bytes.length] = 0;
    return pointer;
  }

  #setWord(pointer: Pointer, value: number): void {
    new DataView(this.c.memory.buffer).setUint32(pointer, value, true);
  }

  /** The C runtime asks for an operating system. It gets an empty environment and nothing else. */
  #imports(module: WebAssembly.Module): WebAssembly.Imports {
    const given: Record<string, (...words: [number, number, number]) => number> = {
      read_from_host: (_user, path, size) => {
        const bytes = this.read(this.textAt(path));
        if (!bytes) return 0;
        this.#setWord(size, bytes.length);
        return this.#copy(bytes);
      },
      environ_sizes_get: (count, size) => {
        this.#setWord(count, 0);
        this.#setWord(size, 0);
        return 0;
      },
      environ_get: () => 0,
      proc_exit: () => {
        throw new WebAssembly.RuntimeError("it gave up");
      },
    };
    const imports: WebAssembly.Imports = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module))
      (imports[from] ??= {})[name] = given[name] ?? (() => NO_SUCH_CALL);
    return imports;
  }
}

export function allocated(pointer: Pointer): Pointer {
  if (!pointer) throw new RangeError("out of memory");
  return pointer;
}
