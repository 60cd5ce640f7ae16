/** Tells from its words alone that a shader cannot alias, which spares it the compiler. */

/** Comments, and the directives that put no code in the shader. */
const NOT_CODE = /\/\/.*|\/\*[^]*?\*\/|^[ \t]*#[ \t]*(?:if|elif|version|extension).*/gm;
const CALL = /\b(\w+)\s*\(/g;
const DEFINITION = /\b\w+\s+(\w+)\s*\([^()]*\)\s*\{/g;
const SMOOTH =
  /^(?:main|layout|return|float|vec\d|mat\d|mix|dot|cross|texture|texture2D|textureCube)$/;
/** A comparison, an integer operator, a request for a filter, or a macro that renames a call. */
const OTHER_SIGNS = /[<>%&|^]|[=!]=|bandlimit|\bdefine\s+(?:mix|dot|cross)\b/;

/** Whether it only adds, multiplies and blends its inputs and lookups, in any functions of its own. */
export function isPlainlySmooth(source: string): boolean {
  const code = source.replace(NOT_CODE, " ");
  if (OTHER_SIGNS.test(code)) return false;
  const own = new Set(Array.from(code.matchAll(DEFINITION), ([, name]) => name));
  return [...code.matchAll(CALL)].every(([, name = ""]) => SMOOTH.test(name) || own.has(name));
}
