/** What the compiler said, at its lines and in the list under the editor. */
import type { CompileResult } from "bandlimit";
import { SOURCE_NAME } from "./compiler";
import { create, element } from "./dom";
import type { Editor, Note } from "./editor";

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

/** Errors and warnings are listed too, since their lines may be out of sight. */
export function showNotes(editor: Editor, notes: Note[], withReport: boolean): void {
  editor.showNotes(notes.filter(({ kind }) => withReport || kind !== "report"));
  const listed = notes.filter(({ kind, line }) => kind !== "report" || line === null);
  const rows = listed.map(({ kind, line, text }) => {
    const row = create("li", text, kind);
    if (line === null) return row;
    const link = create("button", `Line ${String(line)}`);
    link.addEventListener("click", () => {
      editor.goTo(line);
    });
    row.prepend(link);
    return row;
  });
  element("messages", HTMLElement).replaceChildren(...rows);
}
