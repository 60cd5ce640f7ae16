/**
 * Results by their source and flags, in memory and in IndexedDB.
 *
 * compileShader cannot wait, so all that is stored is read before the first one. Storage that is
 * forbidden, full, stuck or damaged only means that shaders are compiled again.
 */

interface Entry {
  key: string;
  json: string;
  checksum: number;
  time: number;
}

const [DATABASE, STORE] = ["bandlimit-1", "shaders"];
/** Over all builds of the package. What was stored longest ago goes first. */
const MOST_CHARACTERS = 16 << 20;
const PATIENCE_MS = 3000;

/** FNV-1a. */
function checksumOf(text: string): number {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return sum;
}

function isEntry(value: unknown): value is Entry {
  const { key, json, time } = (value ?? {}) as Partial<Entry>;
  return typeof key === "string" && typeof json === "string" && typeof time === "number";
}

const sizeOf = ({ key, json }: Entry) => key.length + json.length;

function outcomeOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => {
      resolve(request.result);
    };
    request.onerror = reject;
  });
}

export class Cache<Value> {
  /** The oldest first. */
  readonly #entries = new Map<string, Entry>();
  #size = 0;
  #database: IDBDatabase | undefined;

  /** Reads what earlier pages stored, and stores from now on. */
  async connect(): Promise<this> {
    const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    await Promise.race([this.#read().catch(() => undefined), patience]);
    return this;
  }

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    const isSound = entry && entry.checksum === checksumOf(key + entry.json);
    return isSound ? (JSON.parse(entry.json) as Value) : undefined;
  }

  set(key: string, value: Value): void {
    const json = JSON.stringify(value);
    const entry = { key, json, checksum: checksumOf(key + json), time: Date.now() };
    this.#change((store) => store.put(entry, checksumOf(key)));
    this.#add(entry);
  }

  async #read(): Promise<void> {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    const database = (this.#database = await outcomeOf(opening));
    database.onversionchange = () => {
      database.close();
    };
    const stored = await outcomeOf<unknown[]>(
      database.transaction(STORE).objectStore(STORE).getAll(),
    );
    for (const entry of stored.filter(isEntry).sort((a, b) => a.time - b.time)) this.#add(entry);
  }

  #add(entry: Entry): void {
    this.#forget(entry.key);
    this.#entries.set(entry.key, entry);
    this.#size += sizeOf(entry);
    for (const key of this.#entries.keys()) {
      if (this.#size <= MOST_CHARACTERS) break;
      this.#forget(key);
      this.#change((store) => store.delete(checksumOf(key)));
    }
  }

  #forget(key: string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#size -= sizeOf(entry);
    this.#entries.delete(key);
  }

  #change(change: (store: IDBObjectStore) => void): void {
    try {
      if (this.#database) change(this.#database.transaction(STORE, "readwrite").objectStore(STORE));
    } catch {
      this.#database = undefined;
    }
  }
}
