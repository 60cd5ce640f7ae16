/**
 * Which document is open, and how each one that was open can be found again.
 *
 * Every edit is saved to a draft at once. Every entry of the browser's history names its draft or
 * sample, or has a link for its address, so a reload and Back both find their document.
 */
import type { ShaderDocument } from "./document";
import { create, element, messageOf } from "./dom";
import { listDrafts, readDraft, saveDraft, type Draft } from "./drafts";
import { readFragment, writeFragment } from "./link";
import { notify, withdraw } from "./notices";
import { BENCHMARK, FIRST_SAMPLE, SAMPLES, type Sample } from "./samples";

/** A document, and where it came from. */
export interface Opened {
  shader: ShaderDocument;
  draft?: Draft;
  sample?: Sample;
  fragment?: string;
}

interface Entry {
  draft?: string;
  sample?: string;
}

const menu = element("samples", HTMLSelectElement);
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "short", timeStyle: "short" });

function entryOf({ draft, sample }: Opened): Entry {
  return { draft: draft?.id, sample: sample?.shader.name };
}

function find(entry: Entry | null): Opened | null {
  const draft = entry?.draft ? readDraft(entry.draft) : null;
  const sample = [...SAMPLES, ...BENCHMARK].find(({ shader }) => shader.name === entry?.sample);
  return draft
    ? { shader: draft.shader, draft }
    : sample
      ? { shader: sample.shader, sample }
      : null;
}

function addressOf({ fragment = "" }: Opened): string {
  return location.pathname + location.search + fragment;
}

function group(label: string, choices: [text: string, entry: Entry][]): HTMLOptGroupElement {
  const made = Object.assign(create("optgroup"), { label, hidden: !choices.length });
  made.append(...choices.map(([text, entry]) => new Option(text, JSON.stringify(entry))));
  return made;
}

export class Workspace {
  #opened: Opened | undefined;
  /** The draft that was opened for a new visit may be open in another tab too, so it is copied. */
  #borrowed: Draft | undefined;
  #isUnsaved = false;
  #drafts = group("Your drafts", []);
  readonly #show: (opened: Opened, before: Opened | undefined) => void;

  constructor(show: (opened: Opened, before: Opened | undefined) => void) {
    this.#show = show;
    const choices = (samples: Sample[]) =>
      samples.map(({ shader: { name } }): [string, Entry] => [name, { sample: name }]);
    menu.append(
      group("Samples", choices(SAMPLES)),
      group("Benchmark", choices(BENCHMARK)),
      this.#drafts,
    );
    menu.addEventListener("focus", () => {
      this.#listDrafts();
    });
    menu.addEventListener("change", () => {
      const chosen = find(JSON.parse(menu.value) as Entry);
      if (!chosen) return;
      history.pushState(entryOf(chosen), "", addressOf(chosen));
      this.#open(chosen);
    });
    addEventListener("popstate", () => void this.#followAddress());
    addEventListener("beforeunload", (event) => {
      if (this.#isUnsaved) event.preventDefault();
    });
    void this.#followAddress();
  }

  /** Hears of each change that the user makes. */
  save(shader: ShaderDocument): void {
    const before = this.#opened?.draft;
    let draft: Draft | undefined;
    try {
      draft = saveDraft(shader, before && before !== this.#borrowed ? before : null);
      withdraw("storage");
    } catch (error) {
      notify("storage", `No draft can be kept, so use Share to keep this. ${messageOf(error)}`);
    }
    this.#isUnsaved = !draft;
    this.settle({ shader, draft: draft ?? before });
  }

  /** Makes the history's entry and the menu name a document that is already shown. */
  settle(opened: Opened): void {
    const [entry, address] = [entryOf(opened), addressOf(opened)];
    const isNewEntry = JSON.stringify(entry) !== JSON.stringify(history.state);
    if (isNewEntry || location.hash !== (opened.fragment ?? ""))
      history.replaceState(entry, "", address);
    if (isNewEntry || !this.#opened) this.#listDrafts();
    this.#opened = opened;
    this.#markInMenu();
    withdraw("link");
  }

  /** Puts a link to the document in the address bar. Throws if none can hold it. */
  async share(): Promise<string> {
    const opened = this.#opened;
    if (!opened) throw new Error("There is nothing to share yet.");
    const fragment = await writeFragment(opened.shader);
    if (opened === this.#opened) this.settle({ ...opened, fragment });
    return new URL(fragment, location.href).href;
  }

  get opened(): Opened | undefined {
    return this.#opened;
  }

  #open(opened: Opened): void {
    const before = this.#opened;
    this.settle(opened);
    this.#show(opened, before);
  }

  #listDrafts(): void {
    const drafts = group(
      "Your drafts",
      listDrafts().map(({ id, time, shader }) => [
        `${shader.name || "Untitled"}, ${DATE.format(time || 0)}`,
        { draft: id },
      ]),
    );
    this.#drafts.replaceWith(drafts);
    this.#drafts = drafts;
    this.#markInMenu();
  }

  /** So that the arrow keys go on from the open one. */
  #markInMenu(): void {
    menu.value = this.#opened ? JSON.stringify(entryOf(this.#opened)) : "";
    if (menu.selectedIndex < 0) menu.selectedIndex = 0;
  }

  /** A bad link leaves the work in the editor as it is. */
  async #followAddress(): Promise<void> {
    const fragment = location.hash;
    let found = find(history.state as Entry | null);
    let problem = "";
    try {
      const shader = found ? null : await readFragment(fragment);
      if (shader) found = { shader };
    } catch (error) {
      problem = messageOf(error);
    }
    if (fragment !== location.hash) return;
    if (found) this.#open({ ...found, fragment });
    else if (this.#opened) this.settle(this.#opened);
    else {
      const draft = (this.#borrowed = listDrafts()[0]);
      const sample = FIRST_SAMPLE;
      this.#open(draft ? { shader: draft.shader, draft } : { shader: sample.shader, sample });
    }
    if (problem) notify("link", problem);
  }
}
