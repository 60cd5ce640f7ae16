/** Ties the editor, the controls, the compiler and the picture together. */
import { setUpBenchmark } from "./benchmark-dialog";
import { build, flagsOf, type Build } from "./compiler";
import { Controls } from "./controls";
import type { Quality, Scene, ShaderDocument } from "./document";
import { copy, element, messageOf } from "./dom";
import { Editor, type Note } from "./editor";
import { settingOf } from "./gl/scene";
import { markIdleControls } from "./idle-controls";
import { notesOf, showNotes } from "./notes";
import { notify, withdraw } from "./notices";
import { Outputs } from "./outputs";
import { Stage } from "./stage";
import { Workspace, type Opened } from "./workspace";

const TYPING_PAUSE_MS = 300;

const name = element("name", HTMLInputElement);
const scene = element("scene", HTMLSelectElement);
const span = element("span", HTMLSelectElement);
const quality = element("quality", HTMLSelectElement);
const flags = element("flags", HTMLInputElement);
const report = element("report", HTMLInputElement);
const share = element("share", HTMLButtonElement);
const editor = new Editor<Opened>(element("source", HTMLElement), "The shader's source", {
  onEdit: () => {
    change(TYPING_PAUSE_MS);
  },
  onReturn: (opened) => {
    workspace.settle(opened);
    showSettings(opened.shader);
  },
  current: () => workspace.opened,
});
const controls = new Controls(() => {
  workspace.save(current());
});
const outputs = new Outputs();

let stage: Stage | undefined;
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
    span: Number(span.value),
    quality: quality.value as Quality,
    flags: flags.value,
    uniforms: controls.chosen,
  };
}

function showSettings(shader: ShaderDocument): void {
  name.value = shader.name;
  scene.value = shader.scene;
  span.value = String(shader.span);
  quality.value = shader.quality;
  flags.value = shader.flags;
  controls.chosen = shader.uniforms;
  scheduleUpdate(0);
}

function setStatus(state: "busy" | "ok" | "failed", text: string): void {
  Object.assign(element("status", HTMLElement), { className: state, textContent: text });
}

/** Returns what there is to say about drawing it. */
function draw(built: Build, shader: ShaderDocument): Note[] {
  try {
    const plain = stage?.show(built, settingOf(shader));
    if (!plain) return [];
    controls.show(plain.uniforms, shader.source);
    markIdleControls(shader, built, plain);
    const unfed = plain.uniforms.filter(({ kind }) => kind === "other").map(({ name }) => name);
    const text = `The playground has no texture for ${unfed.join(", ")}.`;
    return unfed.length ? [{ kind: "note", line: null, text }] : [];
  } catch (error) {
    return [{ kind: "error", line: null, text: `WebGL 2 cannot draw it: ${messageOf(error)}` }];
  }
}

/** A flag takes the place of an earlier one of its name. */
function setFlag(flag: string): void {
  const [key, value = ""] = flag.split("=");
  const others = flagsOf(current()).filter((each) => each.split("=")[0] !== key);
  if (key === "-fbandlimit-quality") quality.value = value;
  else others.push(flag);
  flags.value = others.join(" ");
  change(0);
}

async function update(wanted: number): Promise<void> {
  if (wanted !== revision) return;
  const shader = current();
  const built = await build(shader);
  if (wanted !== revision) return;
  notes = built.ok ? [...notesOf(built.filtered), ...draw(built, shader)] : notesOf(built);
  listNotes();
  if (!built.ok || notes.some(({ kind }) => kind === "error"))
    setStatus(
      "failed",
      stage?.hasPicture ? "Failed. The picture is the last that worked." : "Failed.",
    );
  else setStatus("ok", built.filtered.filtered ? "Filtered" : "Left as it is");
  await outputs.show(shader);
}

function listNotes(): void {
  editor.showNotes(notes.filter(({ kind }) => report.checked || kind !== "report"));
  showNotes(notes, setFlag, (line) => {
    outputs.showTab("source");
    editor.goTo(line);
  });
}

function scheduleUpdate(delay: number): void {
  const wanted = ++revision;
  setStatus("busy", "Compiling…");
  void outputs.show(undefined);
  clearTimeout(timer);
  timer = setTimeout(() => {
    updating = updating.then(() => update(wanted));
  }, delay);
}

function change(delay: number): void {
  workspace.save(current());
  scheduleUpdate(delay);
}

async function shareLink(): Promise<void> {
  const link = await workspace.share();
  if (!(await copy(link, share))) notify("link", "The link is in the address bar.");
}

try {
  stage = new Stage(controls, () => {
    withdraw("webgl");
    scheduleUpdate(0);
  });
} catch (error) {
  notify("webgl", messageOf(error));
}
const workspace = new Workspace((opened, before) => {
  const { source } = opened.shader;
  if (before) editor.replace(source, before);
  else editor.reset(source);
  editor.startAt(opened.sample?.firstLine ?? 1);
  showSettings(opened.shader);
});
setUpBenchmark((busy) => {
  if (stage) stage.suspended = busy;
});
for (const select of [scene, span, quality])
  select.addEventListener("change", () => {
    change(0);
  });
flags.addEventListener("input", () => {
  change(TYPING_PAUSE_MS);
});
name.addEventListener("input", () => {
  workspace.save(current());
});
report.addEventListener("change", listNotes);
element("undo", HTMLButtonElement).addEventListener("click", () => {
  editor.undo();
});
share.addEventListener("click", () => {
  shareLink().catch((error: unknown) => {
    notify("link", messageOf(error));
  });
});
