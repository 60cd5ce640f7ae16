/** The user's work in the browser's storage, a key for each draft so that tabs do not clash. */
import { readStored, storedForm, type ShaderDocument } from "./document";

const PREFIX = "bandlimit-draft:";
const MOST_DRAFTS = 100;

export interface Draft {
  id: string;
  time: number;
  shader: ShaderDocument;
}

/** Null if it is gone or damaged, or the browser forbids storage. */
export function readDraft(id: string): Draft | null {
  try {
    const stored = JSON.parse(localStorage.getItem(PREFIX + id) ?? "") as { time: unknown };
    const shader = readStored(stored);
    return typeof shader === "string" ? null : { id, time: Number(stored.time), shader };
  } catch {
    return null;
  }
}

/** The newest first. */
export function listDrafts(): Draft[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .flatMap((key) => readDraft(key.slice(PREFIX.length)) ?? [])
      .sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/**
 * Overwrites `before`, unless another tab has done so already, and otherwise starts a new draft.
 * Throws if the storage is full or forbidden.
 */
export function saveDraft(shader: ShaderDocument, before: Draft | null): Draft {
  const isUntouched = before && readDraft(before.id)?.time === before.time;
  const id = isUntouched ? before.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const time = Math.max(Date.now(), (before?.time ?? 0) + 1);
  localStorage.setItem(PREFIX + id, JSON.stringify({ ...storedForm(shader), time }));
  if (!isUntouched)
    for (const old of listDrafts().slice(MOST_DRAFTS)) localStorage.removeItem(PREFIX + old.id);
  return { id, time, shader };
}
