/** What the compiler said, at its lines and in the list under the editor. */
import type { CompileResult } from "bandlimit";
import { SOURCE_NAME } from "./compiler";
import { create, element } from "./dom";
import type { Note } from "./editor";

function place(kind: Note["kind"], file: string | null, line: number | null, text: string): Note {
  if (file === SOURCE_NAME || !file) return { kind, line, text };
  return { kind, line: null, text: `${file}${line ? `:${String(line)}` : ""}: ${text}` };
}

export function notesOf(result: CompileResult): Note[] {
  const report = result.ok ? result.report : [];
  return [
    ...result.diagnostics.map((each) => place(each.severity, each.file, each.line, each.message)),
    ...report.map(({ file, line, text }) => place("report", file, line, text)),
  ];
}

function action(label: string, act: () => void): HTMLButtonElement {
  const button = create("button", label);
  button.addEventListener("click", act);
  return button;
}

/** Lists the notes that have no line, and errors and warnings, whose lines may be out of sight. */
export function showNotes(
  notes: Note[],
  setFlag: (flag: string) => void,
  goTo: (line: number) => void,
): void {
  const listed = notes.filter(({ kind, line }) => kind !== "report" || line === null);
  const rows = listed.map(({ kind, line, text }) => {
    const row = create("li", text, kind);
    const [, flag] = /^try (-fbandlimit\S*):/.exec(text) ?? [];
    if (flag) row.prepend(action("Set", setFlag.bind(null, flag)));
    if (line !== null) row.prepend(action(`Line ${String(line)}`, goTo.bind(null, line)));
    return row;
  });
  element("messages", HTMLElement).replaceChildren(...rows);
}
