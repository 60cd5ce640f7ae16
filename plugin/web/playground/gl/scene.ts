/** Writes the vertex shader that gives a fragment shader its inputs. */
import type { ReflectedValue } from "bandlimit";
import { dialectOf } from "../dialect";
import type { Scene, ShaderDocument } from "../document";
import { varyingRoleOf, type VaryingRole } from "./roles";
import template from "./scene.vert?raw";

/** Any other input gets the coordinates. */
const VALUES: Partial<Record<VaryingRole, string>> = {
  normal: "vec4(0, 0, 1, 0)",
  tangent: "vec4(1, 0, 0, 1)",
  bitangent: "vec4(0, 1, 0, 0)",
  toEye: "vec4(bl_toEye, 0)",
  colour: "vec4(1)",
};

export interface Setting {
  scene: Scene;
  span: number;
  /** Whether the shader takes its first row for the top, as Vulkan's do. */
  topDown: boolean;
}

export function settingOf({ scene, span, source }: ShaderDocument): Setting {
  return { scene, span, topDown: dialectOf(source) === "Vulkan" };
}

/** Whether an input holds something else in another scene. */
export function followsScene(name: string): boolean {
  return (varyingRoleOf(name) ?? "toEye") === "toEye";
}

/** `flat` lists the inputs that are not interpolated. */
export function vertexShader(setting: Setting, inputs: ReflectedValue[], flat: string[]): string {
  const declarations = inputs.map(({ name, type, array = [] }) => {
    const lengths = array.map((length) => `[${String(length)}]`).join("");
    return `${flat.includes(name) ? "flat " : ""}out ${type} ${name}${lengths};`;
  });
  const stores = inputs.map(({ name, type, array }) => {
    const role = varyingRoleOf(name);
    const value = (role && VALUES[role]) ?? "vec4(bl_uv, 0, 1)";
    return `${name}${array ? "[0]" : ""} = ${type}(${type.includes("mat") ? "1" : value});`;
  });
  return [
    "#version 300 es",
    `#define BL_FLOOR ${String(setting.scene === "floor")}`,
    `#define BL_SPAN ${setting.span.toFixed(1)}`,
    `#define BL_TOP_DOWN ${String(setting.topDown)}`,
    `#define BL_STORES ${stores.join(" ")}`,
    ...declarations,
    template,
  ].join("\n");
}
