/** Asks the compiler for the text to use in a shader's place, unless the cache has the answer. */
import type { Compiler, CompileResult, WorkerCompiler } from "../types.js";
import type { Cache } from "./cache.js";

export interface Job {
  source: string;
  flags: string[];
}

/** A multiple of the plain shader's cost on a GPU. The two differ if it depends on the picture. */
export interface Cost {
  least: number;
  most: number;
}

export interface Translation {
  code: string | null;
  problem: string | null;
  /** Unset if there was nothing to filter, since saying why takes another compile. */
  reason?: string;
  cost: Cost | null;
}

export interface Compilers {
  here: Pick<Compiler, "compile">;
  worker: WorkerCompiler | undefined;
  /** Tells this compiler's results from another's. */
  version: string;
}

export function givenUp(problem: string): Translation {
  return { code: null, problem, reason: problem, cost: null };
}

function translationOf(result: CompileResult): Translation {
  if (!result.ok || result.log.includes("left unfiltered")) return givenUp(result.log.trim());
  if (!result.code && result.log.includes("not band-limited")) return givenUp(result.log.trim());
  if (!result.code) return { code: null, problem: null, cost: null };
  // A new name would hide a uniform from the application, or a varying from its vertex shader.
  const renamed = result.diagnostics.find(({ message }) => message.includes("reserves this name"));
  if (renamed) return givenUp(renamed.message);
  const [, reason, least, most = least] =
    /(filtered .*); costs ([\d.]+)x(?: to ([\d.]+)x)?/.exec(result.summary) ?? [];
  const cost = least ? { least: Number(least), most: Number(most) } : null;
  return { code: result.code, problem: null, reason: reason ?? "filtered", cost };
}

export class Translator {
  readonly #compilers: Compilers;
  readonly #cache: Cache<Translation>;
  readonly #running = new Map<string, Promise<Translation>>();

  constructor(compilers: Compilers, cache: Cache<Translation>) {
    this.#compilers = compilers;
    this.#cache = cache;
  }

  /** A promise only if there is a worker, and the cache has no answer. */
  translate(job: Job): Translation | Promise<Translation> {
    const { here, worker } = this.#compilers;
    const key = this.#keyOf(job);
    const known = this.#cache.get(key) ?? this.#running.get(key);
    if (known) return known;
    const keep = (result: CompileResult) => {
      const translation = translationOf(result);
      // Another time, there may be more time or memory.
      if (!result.log.includes("the compiler stopped")) this.#cache.set(key, translation);
      return translation;
    };
    if (!worker) return keep(here.compile(job.source, job));
    const running = worker.compile(job.source, job).then(keep);
    this.#running.set(key, running);
    return running.finally(() => this.#running.delete(key));
  }

  /** Why a shader was left alone, in the words of the report. */
  explain(job: Job): string {
    const key = this.#keyOf(job);
    const known = this.#cache.get(key)?.reason;
    if (known) return known;
    const flags = [...job.flags, "-fbandlimit-report"];
    const result = this.#compilers.here.compile(job.source, { flags });
    const lines = result.ok ? result.report.map(({ text }) => text).join("\n") : "";
    const [, why = result.log.trim() || "there is nothing to filter"] =
      /^(?:unchanged|.*: left alone): (.*)/m.exec(lines) ?? [];
    this.#cache.set(key, { code: null, problem: null, reason: why, cost: null });
    return why;
  }

  #keyOf({ source, flags }: Job): string {
    return JSON.stringify([this.#compilers.version, flags]) + source;
  }
}
