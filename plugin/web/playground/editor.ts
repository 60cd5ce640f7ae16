/** CodeMirror, with notes that stand under their lines. */
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  invertedEffects,
  isolateHistory,
  undo,
} from "@codemirror/commands";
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
import {
  EditorState,
  StateEffect,
  StateField,
  type Extension,
  type Line,
  type StateEffectType,
  type Text,
} from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  scrollPastEnd,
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

  override eq({ note, indent }: NoteWidget): boolean {
    return note === this.note && indent === this.indent;
  }

  toDOM(): HTMLElement {
    const note = create("div", "", `line-note ${this.note.kind}`);
    note.style.setProperty("--indent", `${String(this.indent)}ch`);
    note.append(create("span", this.note.text));
    return note;
  }
}

function lineOf(doc: Text, number: number): Line {
  return doc.line(Math.max(1, Math.min(number, doc.lines)));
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

/** A note, and a place on its line that follows the edits. */
interface Anchored {
  note: Note;
  at: number;
}

function anchored({ doc }: EditorState, notes: Note[]): Anchored[] {
  // An error at the end of the text may be given the line after it.
  return merged(notes).flatMap((note) =>
    note.line === null ? [] : { note, at: lineOf(doc, note.line).from },
  );
}

/**
 * A note stands before the next line, and not after its own. CodeMirror reads edits back from the
 * page, and there it overlooks a line break that follows a block.
 */
function decorate({ doc }: EditorState, notes: Anchored[]) {
  const ranges = notes.flatMap(({ note, at }) => {
    const line = doc.lineAt(at);
    const widget = new NoteWidget(note, Math.min(line.text.search(/\S|$/), 16));
    const [side, place] = line.to < doc.length ? [-1, line.to + 1] : [1, line.to];
    return [
      Decoration.line({ class: `has-${note.kind}` }).range(line.from),
      Decoration.widget({ widget, block: true, side }).range(place),
    ];
  });
  return Decoration.set(ranges, true);
}

const setNotes = StateEffect.define<Note[]>();
const noteField = StateField.define<Anchored[]>({
  create: () => [],
  update(before, { effects, state, changes }) {
    const notes = effects.find((effect) => effect.is(setNotes))?.value;
    if (notes) return anchored(state, notes);
    if (changes.empty) return before;
    return before.flatMap(({ note, at }) =>
      changes.touchesRange(at) === "cover" ? [] : { note, at: changes.mapPos(at, 1) },
    );
  },
  provide: (field) =>
    EditorView.decorations.compute([field], (state) => decorate(state, state.field(field))),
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

/** A `Whole` is the text with all that belongs to it, such as its settings. */
export interface Owner<Whole> {
  onEdit: () => void;
  /** Undo or redo has brought this one back. */
  onReturn: (whole: Whole) => void;
  current: () => Whole | undefined;
}

export class Editor<Whole = never> {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** These mark a replacement, with what it replaced, and the undoing or redoing of one. */
  readonly #replaces = StateEffect.define<Whole>();
  readonly #returnsTo = StateEffect.define<Whole>();

  /** Without an owner, the text can be read but not changed. */
  constructor(parent: HTMLElement, label: string, owner?: Owner<Whole>) {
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
      owner ? this.#editing(owner) : EditorState.readOnly.of(true),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Starts anew, with nothing to undo. */
  reset(doc: string): void {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
  }

  /** One step of undo brings `before` back. */
  replace(insert: string, before: Whole): void {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert },
      effects: [setNotes.of([]), this.#replaces.of(before)],
      annotations: isolateHistory.of("full"),
    });
  }

  undo(): void {
    undo(this.#view);
  }

  showNotes(notes: Note[]): void {
    this.#view.dispatch({ effects: setNotes.of(notes) });
  }

  /** Scrolls the editor, and not the page around it, so that this line is at the top. */
  startAt(line: number): void {
    const anchor = lineOf(this.#view.state.doc, line).from;
    const { scrollX, scrollY } = window;
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "start" }),
    });
    requestAnimationFrame(() => {
      scrollTo(scrollX, scrollY);
    });
  }

  goTo(line: number): void {
    const anchor = lineOf(this.#view.state.doc, line).to;
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
    this.#view.focus();
  }

  #editing({ onEdit, onReturn, current }: Owner<Whole>): Extension {
    const valueOf = (effects: readonly StateEffect<unknown>[], type: StateEffectType<Whole>) =>
      effects.find((effect) => effect.is(type))?.value;
    return [
      keymap.of([indentWithTab]),
      // An editor that is scrolled to its end stays there as notes come, which hides a sample's start.
      scrollPastEnd(),
      invertedEffects.of(({ effects }) => {
        const left = valueOf(effects, this.#returnsTo)
          ? current()
          : valueOf(effects, this.#replaces);
        return left ? [setNotes.of([]), this.#returnsTo.of(left)] : [];
      }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        const effects = transactions.flatMap((each) => each.effects);
        const returned = valueOf(effects, this.#returnsTo);
        if (returned) onReturn(returned);
        else if (docChanged && !valueOf(effects, this.#replaces)) onEdit();
      }),
    ];
  }
}
