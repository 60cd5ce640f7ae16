/** Ties the editor, the compiler, the picture and the address together. */
import { setUpBenchmark } from "./benchmark-dialog";
import { build, compile, type Build } from "./compiler";
import type { Quality, Scene, ShaderDocument } from "./document";
import { choice, copy, create, element, messageOf, notify } from "./dom";
import { Editor, type Note } from "./editor";
import { settingOf } from "./gl/scene";
import { readFragment, writeFragment } from "./link";
import { notesOf, showNotes } from "./notes";
import { BENCHMARK, FIRST_SAMPLE, SAMPLES } from "./samples";
import { Stage } from "./stage";

const TYPING_PAUSE_MS = 300;

const name = element("name", HTMLInputElement);
const scene = element("scene", HTMLSelectElement);
const quality = element("quality", HTMLSelectElement);
const samples = element("samples", HTMLSelectElement);
const report = element("report", HTMLInputElement);
const share = element("share", HTMLButtonElement);
const copyButton = element("copy", HTMLButtonElement);
const editor = new Editor(element("source", HTMLElement), "The shader's source", scheduleUpdate);
const output = new Editor(element("output", HTMLElement), "The filtered code");

let stage: Stage | undefined;
let tab = "source";
let notes: Note[] = [];
let timer: number | undefined;
/** Counts changes, so that the result of an older text is dropped. */
let revision = 0;
let updating = Promise.resolve();

function current(): ShaderDocument {
  return {
    name: name.value,
    source: editor.text,
    scene: scene.value as Scene,
    quality: quality.value as Quality,
  };
}

function setStatus(state: "busy" | "ok" | "failed", text: string): void {
  Object.assign(element("status", HTMLElement), { className: state, textContent: text });
}

/** Returns what there is to say about drawing it. */
function draw(built: Build, shader: ShaderDocument): Note[] {
  try {
    const unfed = stage?.show(built, settingOf(shader)) ?? [];
    const text = `The playground has no value for ${unfed.join(", ")}, and gives 0.`;
    return unfed.length ? [{ kind: "note", line: null, text }] : [];
  } catch (error) {
    return [{ kind: "error", line: null, text: `WebGL 2 cannot draw it: ${messageOf(error)}` }];
  }
}

async function update(wanted: number): Promise<void> {
  if (wanted !== revision) return;
  const shader = current();
  const built = await build(shader);
  if (wanted !== revision) return;
  notes = built.ok ? [...notesOf(built.filtered), ...draw(built, shader)] : notesOf(built);
  showNotes(editor, notes, report.checked);
  if (!built.ok || notes.some(({ kind }) => kind === "error"))
    setStatus("failed", "Failed. The picture is the last that worked.");
  else setStatus("ok", built.filtered.filtered ? "Filtered" : "Left as it is");
  await showOutput();
}

function scheduleUpdate(delay = TYPING_PAUSE_MS): void {
  const wanted = ++revision;
  setStatus("busy", "Compiling…");
  clearTimeout(timer);
  timer = setTimeout(() => {
    updating = updating.then(() => update(wanted));
  }, delay);
}

async function showOutput(): Promise<void> {
  const wanted = { tab, revision };
  if (tab === "source") return;
  copyButton.disabled = true;
  const result = await compile(current(), [`--emit=${tab}`]);
  if (wanted.tab !== tab || wanted.revision !== revision) return;
  output.text = result.ok ? result.code : result.log.replace(/^(?=.)/gm, "// ");
  copyButton.disabled = !result.ok;
}

function open(shader: ShaderDocument): void {
  name.value = shader.name;
  scene.value = shader.scene;
  quality.value = shader.quality;
  editor.text = shader.source;
  scheduleUpdate(0);
}

/** A bad link leaves the work in the editor as it is. */
async function followAddress(): Promise<void> {
  let shader = null;
  try {
    shader = await readFragment(location.hash);
    if (stage) notify("");
  } catch (error) {
    notify(messageOf(error));
  }
  if (shader ?? !revision) open(shader ?? FIRST_SAMPLE);
}

async function shareLink(): Promise<void> {
  history.replaceState(null, "", await writeFragment(current()));
  if (!(await copy(location.href, share))) notify("The link is in the address bar.");
}

function listSamples(): void {
  const groups = { Samples: SAMPLES, Benchmark: BENCHMARK };
  for (const [label, shaders] of Object.entries(groups)) {
    const group = Object.assign(create("optgroup"), { label });
    group.append(...shaders.map((shader) => create("option", shader.name)));
    samples.append(group);
  }
  samples.addEventListener("change", () => {
    const chosen = [...SAMPLES, ...BENCHMARK].find((shader) => shader.name === samples.value);
    samples.selectedIndex = 0;
    history.replaceState(null, "", location.pathname);
    if (chosen) open(chosen);
  });
}

try {
  stage = new Stage();
} catch (error) {
  notify(messageOf(error));
}
listSamples();
setUpBenchmark((busy) => {
  if (stage) stage.suspended = busy;
});
choice("tabs", (value) => {
  tab = value;
  element("code", HTMLElement).dataset.tab = tab;
  output.text = "";
  void showOutput();
});
for (const select of [scene, quality])
  select.addEventListener("change", () => {
    scheduleUpdate(0);
  });
report.addEventListener("change", () => {
  showNotes(editor, notes, report.checked);
});
share.addEventListener("click", () => {
  shareLink().catch((error: unknown) => {
    notify(messageOf(error));
  });
});
copyButton.addEventListener("click", () => {
  void copy(output.text, copyButton).then((copied) => {
    if (!copied) notify("The browser forbids copying. Select the code and copy it by hand.");
  });
});
element("notice-close", HTMLButtonElement).addEventListener("click", () => {
  notify("");
});
addEventListener("hashchange", () => void followAddress());
void followAddress();
