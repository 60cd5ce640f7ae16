/** CodeMirror, with notes that stand under their lines. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { shader } from "@codemirror/legacy-modes/mode/clike";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  WidgetType,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { create } from "./dom";

export interface Note {
  kind: "error" | "warning" | "note" | "report";
  /** Null for a note on the whole shader, or on a line of another file. */
  line: number | null;
  text: string;
}

class NoteWidget extends WidgetType {
  constructor(
    readonly note: Note,
    readonly indent: number,
  ) {
    super();
  }

  toDOM(): HTMLElement {
    const note = create("div", "", `line-note ${this.note.kind}`);
    note.style.setProperty("--indent", `${String(this.indent)}ch`);
    note.append(create("span", this.note.text));
    return note;
  }
}

/** One note for each line and kind. */
function merged(notes: Note[]): Note[] {
  const byPlace = new Map<string, Note>();
  for (const note of notes) {
    const place = String([note.line, note.kind]);
    const earlier = byPlace.get(place);
    byPlace.set(place, earlier ? { ...note, text: `${earlier.text}\n${note.text}` } : note);
  }
  return [...byPlace.values()];
}

function decorate({ doc }: EditorState, notes: Note[]) {
  const ranges = merged(notes).flatMap((note) => {
    if (note.line === null) return [];
    // An error at the end of the text may be given the line after it.
    const line = doc.line(Math.max(1, Math.min(note.line, doc.lines)));
    const widget = new NoteWidget(note, Math.min(line.text.search(/\S|$/), 16));
    return [
      Decoration.line({ class: `has-${note.kind}` }).range(line.from),
      Decoration.widget({ widget, block: true, side: 1 }).range(line.to),
    ];
  });
  return Decoration.set(ranges, true);
}

const setNotes = StateEffect.define<Note[]>();
const noteField = StateField.define({
  create: () => Decoration.none,
  update(decorations, change) {
    const notes = change.effects.find((effect) => effect.is(setNotes))?.value;
    return notes ? decorate(change.state, notes) : decorations.map(change.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const appearance = [
  lineNumbers(),
  StreamLanguage.define(shader),
  EditorView.darkTheme.of(true),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "token-comment" },
      { tag: [tags.keyword, tags.meta], class: "token-keyword" },
      { tag: tags.typeName, class: "token-type" },
      { tag: [tags.number, tags.atom, tags.string], class: "token-literal" },
      { tag: tags.standard(tags.variableName), class: "token-builtin" },
    ]),
  ),
];

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  /** Without `onEdit`, the text can be read but not changed. */
  constructor(parent: HTMLElement, label: string, onEdit?: () => void) {
    this.#extensions = [
      appearance,
      noteField,
      history(),
      indentUnit.of("    "),
      indentOnInput(),
      bracketMatching(),
      highlightActiveLineGutter(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorState.readOnly.of(!onEdit),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) onEdit?.();
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** This is a change like any other, so the user can undo it. */
  set text(insert: string) {
    const isFirst = !this.#view.state.doc.length || this.#view.state.readOnly;
    if (isFirst)
      this.#view.setState(EditorState.create({ doc: insert, extensions: this.#extensions }));
    else
      this.#view.dispatch({
        changes: { from: 0, to: this.#view.state.doc.length, insert },
        selection: { anchor: 0 },
        effects: setNotes.of([]),
      });
    this.#view.scrollDOM.scrollTop = 0;
  }

  showNotes(notes: Note[]): void {
    this.#view.dispatch({ effects: setNotes.of(notes) });
  }

  goTo(line: number): void {
    const { doc } = this.#view.state;
    const anchor = doc.line(Math.max(1, Math.min(line, doc.lines))).to;
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
    this.#view.focus();
  }
}
