/** Which host a source was written for, by the signs that the compiler goes by. */

export type Dialect = "Shadertoy" | "WebGL" | "OpenGL" | "Vulkan";

const LOOSE_UNIFORM = /^\s*uniform\s+(\w+p\s+)?(float|u?int|bool|[biu]?vec\d|mat\d)\b/m;

/** Every line stays where it was. */
export function withoutComments(source: string): string {
  return source.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => comment.replace(/./g, " "));
}

/** 0 if the source states none. */
export function versionOf(source: string): number {
  return Number(/^[^\S\n]*#\s*version\s+(\d+)/m.exec(withoutComments(source))?.[1] ?? 0);
}

export function dialectOf(source: string): Dialect {
  const [code, version] = [withoutComments(source), versionOf(source)];
  const hasMain = /\bvoid\s+main\s*\(/.test(code);
  if (!hasMain && (!version || /\bmainImage\b/.test(code))) return "Shadertoy";
  if ([0, 100, 300].includes(version)) return "WebGL";
  const isOpenGL = LOOSE_UNIFORM.test(code) || /\b(gl_FragColor|varying)\b/.test(code);
  return [310, 320, 450, 460].includes(version) && !isOpenGL ? "Vulkan" : "OpenGL";
}
