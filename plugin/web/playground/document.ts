/** All that the user has chosen, which is what a sample, a draft or a link holds. */

export const SCENES = ["flat", "floor"] as const;
export const QUALITIES = ["fast", "balanced", "best"] as const;
/** The units across the flat scene. With 1, its coordinates run from 0 to 1 both ways. */
export const SPANS = [1, 10, 50, 200, 1000] as const;
export type Scene = (typeof SCENES)[number];
export type Quality = (typeof QUALITIES)[number];
/** The uniforms that the user has set, each by the name that WebGL gives it. */
export type Values = Record<string, number[]>;

export interface ShaderDocument {
  name: string;
  source: string;
  scene: Scene;
  span: number;
  quality: Quality;
  /** More of blslc's flags, as they were typed. */
  flags: string;
  uniforms: Values;
}

/** Of a stored document. Version 1 had none of the fields of DEFAULTS. */
const VERSION = 2;
export const DEFAULTS = { span: 1, flags: "", uniforms: {} };

export function storedForm(shader: ShaderDocument): object {
  return { version: VERSION, ...shader };
}

function isValues(values: unknown): values is Values {
  const isNumbers = (value: unknown) => Array.isArray(value) && value.every(Number.isFinite);
  return typeof values === "object" && !!values && Object.values(values).every(isNumbers);
}

export function readStored(stored: object): ShaderDocument | "newer" | "damaged" {
  const fields: Record<string, unknown> = { ...DEFAULTS, ...stored };
  const { version, name, source, flags, uniforms } = fields;
  if (typeof version === "number" && version > VERSION) return "newer";
  const scene = SCENES.find((each) => each === fields.scene);
  const span = SPANS.find((each) => each === fields.span);
  const quality = QUALITIES.find((each) => each === fields.quality);
  const hasText =
    typeof name === "string" && typeof source === "string" && typeof flags === "string";
  const isKnown = version === 1 || version === VERSION;
  if (!isKnown || !hasText || !scene || !span || !quality || !isValues(uniforms)) return "damaged";
  return { name, source, scene, span, quality, flags, uniforms };
}
