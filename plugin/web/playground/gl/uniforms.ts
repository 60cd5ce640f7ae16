/** The uniforms that a program reads, loose or in blocks, and how each is given a value. */
import { roleOf, type Role } from "./roles";

type Kind = "float" | "int" | "uint" | "bool" | "sampler2D" | "samplerCube" | "sampler3D" | "other";

/** Each element of an array is one. */
export interface Uniform {
  name: string;
  kind: Kind;
  /** A vector has one column, and a sampler no rows. */
  columns: number;
  rows: number;
  /** Set if the playground feeds it by itself. */
  role: Role | undefined;
  /** For a sampler, the value is its unit. Takes effect at the next `upload`. */
  set(value: number[]): void;
}

type Shape = Pick<Uniform, "kind" | "columns" | "rows">;
type Setter = (place: WebGLUniformLocation | null, ...value: unknown[]) => void;

const SUFFIXES: Partial<Record<Kind, string>> = { float: "f", uint: "ui" };

function shapesOf(gl: WebGL2RenderingContext): Map<unknown, Shape> {
  const shapes = new Map<unknown, Shape>();
  const add = (constant: string, kind: Kind, columns: number, rows: number) =>
    shapes.set(Reflect.get(gl, constant), { kind, columns, rows });
  const scalars = { float: "FLOAT", int: "INT", uint: "UNSIGNED_INT", bool: "BOOL" };
  for (const [kind, constant] of Object.entries(scalars))
    for (const rows of [1, 2, 3, 4])
      add(rows > 1 ? `${constant}_VEC${String(rows)}` : constant, kind as Kind, 1, rows);
  for (const columns of [2, 3, 4])
    for (const rows of [2, 3, 4]) add(`FLOAT_MAT${sizeOf(columns, rows)}`, "float", columns, rows);
  add("SAMPLER_2D", "sampler2D", 1, 0);
  add("SAMPLER_CUBE", "samplerCube", 1, 0);
  add("SAMPLER_3D", "sampler3D", 1, 0);
  return shapes;
}

function sizeOf(columns: number, rows: number): string {
  return columns === rows ? String(rows) : `${String(columns)}x${String(rows)}`;
}

function looseSetter(gl: WebGL2RenderingContext, place: WebGLUniformLocation | null, shape: Shape) {
  const { kind, columns, rows } = shape;
  const method =
    columns > 1
      ? `uniformMatrix${sizeOf(columns, rows)}fv`
      : `uniform${String(rows || 1)}${SUFFIXES[kind] ?? "i"}v`;
  const set = (gl[method as keyof typeof gl] as Setter).bind(gl);
  return (value: number[]) => {
    set(place, ...(columns > 1 ? [false, value] : [value]));
  };
}

/** `steps` are the bytes from column to column, and from row to row. */
function memberSetter(bytes: DataView, start: number, steps: [number, number], shape: Shape) {
  return (value: number[]) => {
    value.forEach((part, i) => {
      const at = start + Math.floor(i / shape.rows) * steps[0] + (i % shape.rows) * steps[1];
      if (shape.kind === "float") bytes.setFloat32(at, part, true);
      else bytes.setInt32(at, part, true);
    });
  };
}

export class Uniforms {
  readonly list: Uniform[] = [];
  readonly #gl: WebGL2RenderingContext;
  readonly #blocks: { buffer: WebGLBuffer; bytes: DataView }[];

  constructor(gl: WebGL2RenderingContext, program: WebGLProgram) {
    const count = (what: GLenum) => ({ length: gl.getProgramParameter(program, what) as number });
    this.#gl = gl;
    this.#blocks = Array.from(count(gl.ACTIVE_UNIFORM_BLOCKS), (_, i) => {
      const size = gl.getActiveUniformBlockParameter(
        program,
        i,
        gl.UNIFORM_BLOCK_DATA_SIZE,
      ) as number;
      gl.uniformBlockBinding(program, i, i);
      return { buffer: gl.createBuffer(), bytes: new DataView(new ArrayBuffer(size)) };
    });
    const shapes = shapesOf(gl);
    for (let index = 0, { length } = count(gl.ACTIVE_UNIFORMS); index < length; index++) {
      const info = gl.getActiveUniform(program, index);
      if (!info) continue;
      const shape = shapes.get(info.type) ?? { kind: "other", columns: 1, rows: 0 };
      for (let element = 0; element < info.size; element++) {
        const name = info.name.replace(/\[0\]$/, `[${String(element)}]`);
        const set =
          this.#memberSetter(program, index, element, shape) ??
          looseSetter(gl, gl.getUniformLocation(program, name), shape);
        this.list.push({ name, ...shape, role: shape.rows ? roleOf(name) : undefined, set });
      }
    }
  }

  upload(): void {
    const gl = this.#gl;
    this.#blocks.forEach(({ buffer, bytes }, i) => {
      gl.bindBufferBase(gl.UNIFORM_BUFFER, i, buffer);
      gl.bufferData(gl.UNIFORM_BUFFER, bytes, gl.DYNAMIC_DRAW);
    });
  }

  destroy(): void {
    for (const { buffer } of this.#blocks) this.#gl.deleteBuffer(buffer);
  }

  /** Null for a loose uniform. */
  #memberSetter(program: WebGLProgram, index: number, element: number, shape: Shape) {
    const gl = this.#gl;
    const ask = (what: GLenum) =>
      Number((gl.getActiveUniforms(program, [index], what) as unknown[] | null)?.[0]);
    const block = this.#blocks[ask(gl.UNIFORM_BLOCK_INDEX)];
    if (!block) return null;
    const start = ask(gl.UNIFORM_OFFSET) + element * ask(gl.UNIFORM_ARRAY_STRIDE);
    const stride = ask(gl.UNIFORM_MATRIX_STRIDE);
    const isByRows = shape.columns > 1 && ask(gl.UNIFORM_IS_ROW_MAJOR);
    return memberSetter(block.bytes, start, isByRows ? [4, stride] : [stride, 4], shape);
  }
}
