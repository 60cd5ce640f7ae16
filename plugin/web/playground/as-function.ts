/**
 * Turns a whole shader into one function, for --function to filter.
 *
 * It works on the compiler's plain ESSL, in which every global has a line of its own and no local
 * has a global's name. Inputs and uniforms become parameters, the other globals become locals, and
 * each function is handed those that it needs.
 */

export interface Wrapped {
  name: string;
  source: string;
  /** The names of its inputs, in order. */
  parameters: string[];
}

interface Global {
  role: "in" | "uniform" | "out" | "own";
  type: string;
  name: string;
  /** An array's length and an initializer. */
  rest: string;
}

const GLOBAL =
  /^(?:layout\(.*?\) )?(?:flat |centroid )?(?:(in|uniform|out) )?(\w+) (\w+)(\[\d+\]| = .*)?;$/;
const FUNCTION = /^[\w<>[\] ]+ (\w+)\(.*?\)\s*\{/ms;

const mentions = (text: string, name: string) => new RegExp(`(?<![\\w.])${name}\\b`).test(text);

/** The declarations and functions of emitted code, each with the comments and blank lines before it. */
function itemsOf(code: string): string[] {
  return code.split(/(?<=^(?:\}.*|[^\s/].*[;}]|#.*)\n)/m);
}

/** Each member of a uniform struct or block becomes a uniform, since engines have only those. */
function withLooseUniforms(code: string): string {
  const loose = (members: string, instance = "") =>
    members.replace(
      /^ +(?:layout\(.*?\) )?(.*) (\S+;)$/gm,
      `uniform $1 ${instance && `${instance}_`}$2`,
    );
  const instances: string[] = [];
  const flattened = code
    .replace(
      /^(?:layout\(.*?\) )?uniform \w+\n\{\n([^}]*)\} ?(\w*);\n/gm,
      (_, members: string, instance: string) => {
        if (instance) instances.push(instance);
        return loose(members, instance);
      },
    )
    .replace(/^uniform (\w+) (\w+);\n/gm, (line, type: string, instance: string) => {
      const [, members] = new RegExp(`^struct ${type}\\n\\{\\n([^}]*)`, "m").exec(code) ?? [];
      if (!members || new RegExp(`\\b${instance}[,)]|= ${instance};`).test(code)) return line;
      instances.push(instance);
      return loose(members, instance);
    });
  return instances.reduce(
    (text, name) => text.replace(new RegExp(`(?<![\\w.])${name}\\.`, "g"), `${name}_`),
    flattened,
  );
}

function unusedName(code: string, name: string): string {
  return mentions(code, name) ? unusedName(code, `${name}1`) : name;
}

function withPixelAsInput(code: string): string {
  const name = unusedName(code, "pixel");
  const type = /\bgl_FragCoord\b(?!\.[xy]+\b)/.test(code) ? "vec4" : "vec2";
  return `in ${type} ${name};\n${code.replaceAll("gl_FragCoord", name)}`;
}

/** Adds to the arguments of each call of a function, and to the parameters of its definition. */
function appendTo(text: string, name: string, more: string[]): string {
  const calls = [...text.matchAll(new RegExp(`\\b${name}\\(`, "g"))];
  for (const { index } of more.length ? calls.reverse() : []) {
    const start = index + name.length + 1;
    let end = start;
    for (let depth = 1; (depth += Number(text[end] === "(") - Number(text[end] === ")"));) end++;
    text = text.slice(0, end) + (end > start ? ", " : "") + more.join(", ") + text.slice(end);
  }
  return text;
}

function parameterOf({ role, type, name, rest }: Global): string {
  const isWritten = role === "out" || role === "own";
  return `${isWritten ? "inout " : ""}${type} ${name}${rest.startsWith("[") ? rest : ""}`;
}

/** With `forUnity`, it has the name and the out parameter that a Custom Function node asks for. */
export function asFunction(essl: string, forUnity: boolean): Wrapped {
  const bare = essl.replace(/^(#|precision |\/\/).*\n/gm, "").replace(/\b(low|medium|high)p /g, "");
  const code = withPixelAsInput(withLooseUniforms(bare));
  const bodies = code.replace(/^\S.*/gm, "");
  const globals: Global[] = [];
  const needs = new Map<string, Global[]>();
  const name = unusedName(code, "pattern") + (forUnity ? "_float" : "");
  let parameters: Global[] = [];

  function entry(main: string, used: Global[]): string {
    const output = globals.find(({ role }) => role === "out");
    const colour = output ? output.name + (output.rest && "[0]") : "vec4(0.0)";
    const result = output?.type ?? "vec4";
    const locals = globals.filter(
      (each) => each === output || (used.includes(each) && /out|own/.test(each.role)),
    );
    parameters = used
      .filter((each) => !locals.includes(each))
      .sort((a, b) => a.role.localeCompare(b.role));
    const list = parameters.map(
      (each) => (each.role === "uniform" ? "/* uniform */ " : "") + parameterOf(each),
    );
    const leave = forUnity ? `{ Out = ${colour}; return; }` : `return ${colour};`;
    return [
      `\n${forUnity ? "void" : result} ${name}(${[...list, ...(forUnity ? [`out ${result} Out`] : [])].join(", ")}) {`,
      ...locals.map((each) => {
        const zero = /^(float|u?int|bool|\w?vec\d)$/.test(each.type) ? ` = ${each.type}(0)` : "";
        return `    ${each.type} ${each.name}${each.rest || zero};`;
      }),
      main.slice(main.indexOf("{") + 2, main.lastIndexOf("}")).replaceAll("return;", leave) +
        `    ${forUnity ? `Out = ${colour};` : leave}`,
      "}\n",
    ].join("\n");
  }

  const items = itemsOf(code).map((item) => {
    const [, role = "own", type, variable = "", rest = ""] = GLOBAL.exec(item.trim()) ?? [];
    if (type && !(role === "uniform" && rest.startsWith("["))) {
      globals.push({ role: role as Global["role"], type, name: variable, rest });
      return "";
    }
    const [, own] = FUNCTION.exec(item) ?? [];
    if (!own) return item;
    // Calls do not say which overload they mean, so overloads are handed everything.
    const isOverloaded = code.split(new RegExp(`^\\S+ ${own}\\(`, "m")).length > 2;
    const [head, body] = [item.slice(0, item.indexOf("{")), item.slice(item.indexOf("{"))];
    const calls = [...needs].reduce(
      (text, [callee, needed]) =>
        appendTo(
          text,
          callee,
          needed.map((each) => each.name),
        ),
      body,
    );
    const used = globals.filter((each) => mentions(isOverloaded ? bodies : calls, each.name));
    if (own === "main") return entry(calls, used);
    needs.set(own, used);
    return appendTo(head, own, used.map(parameterOf)) + calls;
  });
  return { name, source: items.join(""), parameters: parameters.map((each) => each.name) };
}

/** Drops what the filtered function no longer calls or reads. */
export function withoutUnused(code: string, name: string): string {
  const items = itemsOf(code);
  const nameOf = (item: string) => {
    const text = item.replace(/\/\/.*/g, "");
    return (FUNCTION.exec(text) ??
      /^struct (\w+)/m.exec(text) ??
      /^(?:uniform|const|static const) \w+ (\w+)/m.exec(text))?.[1];
  };
  for (let i = items.length - 1; i >= 0; i--) {
    const [item = "", ...later] = items.slice(i);
    const own = nameOf(item);
    if (own && own !== name && !mentions(later.join(""), own))
      items[i] = item.match(/^\/\/.*\n/gm)?.join("") ?? "";
  }
  return items.join("").replace(/\n{3,}/g, "\n\n");
}
