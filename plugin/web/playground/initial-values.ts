/** A first value for a uniform: the source's own if it gives one, or one that shows something. */
import type { Uniform } from "./gl/uniforms";

export interface Suggestion {
  value: number[];
  /** For a slider. */
  range: [least: number, most: number];
  isColour: boolean;
}

const NUMBER = /(?<![\w.])[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/gi;
const COLOUR = /colou?r|tint|albedo|diffuse|specular|ambient|emissi|ground|^u?_?(col|[bf]g|ink)/i;
/** Light and dark by turns, so that any two neighbours make a pattern. */
const PALETTE = [
  [1, 0.9, 0.7],
  [0.1, 0.15, 0.35],
  [1, 0.45, 0.3],
  [0.1, 0.35, 0.3],
];
/** The first row that matches the name counts. One number serves every component. */
const BY_NAME: [RegExp, number[]][] = [
  [/alpha|opacity|intensity|strength|bright|exposure|gain|speed|contrast|aspect|ratio/i, [1]],
  [/gamma/i, [2.2]],
  [/width|thick|gap|mortar|border/i, [0.1]],
  [/radius/i, [0.3]],
  [/shin|power/i, [32]],
  [/scale|freq|count|num|densit|repeat|til(e|ing)|cells|stripes|rings|size|zoom|grid/i, [12]],
  [/dir|light|sun|normal|axis/i, [0.36, 0.48, 0.8, 0]],
  [/cam|eye/i, [0, 1, 3, 1]],
  [/offset|phase|shift/i, [0]],
];

const numbersIn = (text: string) => Array.from(text.matchAll(NUMBER), ([each]) => Number(each));

export function colourOf(hex: string): number[] {
  return (hex.match(/\w\w/g) ?? []).map((pair) => Number((parseInt(pair, 16) / 255).toFixed(3)));
}

/** Such as "0.5", "vec3(1, 0, 0)", "true" or "#ff8000", at the start of the text. */
function valueIn(text: string): number[] {
  const [, hex] = /^#([\da-f]{6})\b/i.exec(text) ?? [];
  const [, truth] = /^(true|false)\b/.exec(text) ?? [];
  const [list = ""] = /^(\w*(vec|mat)\d\w*\s*)?[-+\d.ef(),\s]*/.exec(text) ?? [];
  return hex ? colourOf(hex) : truth ? [Number(truth === "true")] : numbersIn(list);
}

/** From `uniform float a = 2.0;`, or from a comment on its line such as `// 2 [0, 10]`. */
function statedIn(source: string, name: string) {
  const declaration = new RegExp(
    `^[^\\S\\n]*(?:layout.*?\\))?[\\w \\t{]*\\b(?:float|u?int|bool|\\w?vec\\d|mat\\d)\\b` +
      `(?:[^;/\\n]*,)?\\s*${name}\\s*(?:\\[\\w*\\]\\s*)?(?:=\\s*((?:\\(.*?\\)|[^,;])*))?[,;](?:.*?/[/*](.*))?`,
    "gm",
  );
  const found = [...source.matchAll(declaration)];
  // A member of a block has no keyword, and is told from a local by having no initializer.
  const [, initializer, comment = ""] =
    found.find(([line]) => /\buniform\b/.test(line)) ?? found.find(([, value]) => !value) ?? [];
  const [bounds = ""] = /\[[^\]]*,[^\]]*\]|-?[\d.]+\s*(\.\.|to)\s*-?[\d.]+/.exec(comment) ?? [];
  const remark = comment.replace(bounds, "").replace(/^.*(default|value|=)[\s:=]*/i, "");
  return {
    value: valueIn(initializer ?? remark.trim()),
    range: numbersIn(bounds.replace("..", " ")),
  };
}

function plausible({ kind, columns, rows }: Uniform, name: string): number[] {
  if (columns > 1)
    return Array.from({ length: columns * rows }, (_, i) => Number(i % (rows + 1) === 0));
  if (kind === "bool") return [Number(/enable|use|show/i.test(name))];
  if (kind !== "float") return [/mode|type|index|debug/i.test(name) ? 0 : 4];
  return BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? [0.5];
}

function rangeAbout(value: number[]): Suggestion["range"] {
  const largest = Math.max(...value.map(Math.abs));
  const most = largest < 1 ? 1 : 10 ** Math.ceil(Math.log10(2 * largest));
  return [value.some((each) => each < 0) ? -most : 0, most];
}

/** In the order given, which is that in which colours take their turns. */
export function suggestionsFor(uniforms: Uniform[], source: string): Map<string, Suggestion> {
  let colours = 0;
  const suggest = (uniform: Uniform): Suggestion => {
    const { kind, columns, rows } = uniform;
    const name = uniform.name.replace(/.*\.|\[\d+\]$/g, "");
    const stated = statedIn(source, name);
    const isColour = kind === "float" && columns === 1 && rows >= 3 && COLOUR.test(name);
    const guess = isColour ? PALETTE[colours++ % PALETTE.length] : plausible(uniform, name);
    const fits = stated.value.length > 1 || (stated.value.length === 1 && columns === 1);
    const [least, most] = stated.range;
    const hasRange = least !== undefined && most !== undefined && least < most;
    const parts = fits ? stated.value : (guess ?? []);
    const value = Array.from({ length: columns * rows }, (_, i) => {
      const part = parts[parts.length === 1 ? 0 : i] ?? 1;
      return hasRange && !fits && (part < least || part > most) ? (least + most) / 2 : part;
    });
    return { value, range: hasRange ? [least, most] : rangeAbout(value), isColour };
  };
  return new Map(uniforms.map((uniform) => [uniform.name, suggest(uniform)]));
}
