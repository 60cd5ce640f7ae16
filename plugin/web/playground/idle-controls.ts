/** Says which controls cannot affect the shader that is shown. They can still be set. */
import { flagsOf, type Build } from "./compiler";
import type { ShaderDocument } from "./document";
import { element } from "./dom";
import type { Program } from "./gl/program";

function whyQualityIsIdle(shader: ShaderDocument, { filtered }: Build): string {
  if (flagsOf(shader).some((flag) => flag.startsWith("-fbandlimit-quality=")))
    return "a flag overrides it";
  const isAdvised = filtered.report.some(({ text }) => text.includes("-fbandlimit-quality"));
  return filtered.filtered || isAdvised ? "" : "the shader is left as it is at any quality";
}

export function markIdleControls(shader: ShaderDocument, built: Build, plain: Program): void {
  const noVaryings = plain.readsScene ? "" : "the shader reads no coordinates from a varying";
  const controls: [id: string, label: string, why: string][] = [
    ["play", "Play", plain.moves || plain.readsMouse ? "" : "the shader does not change with time"],
    ["scene", "Scene", noVaryings],
    ["span", "Scale", noVaryings || (shader.scene === "floor" ? "it is for the flat scene" : "")],
    ["quality", "Quality", whyQualityIsIdle(shader, built)],
  ];
  const labelsFor = new Map<string, string[]>();
  for (const [id, label, why] of controls) {
    const control = element(id, HTMLElement);
    control.classList.toggle("idle", !!why);
    control.title = why && `No effect: ${why}`;
    if (why) labelsFor.set(why, [...(labelsFor.get(why) ?? []), label]);
  }
  element("idle", HTMLElement).textContent = [...labelsFor]
    .map(([why, labels]) => {
      const verb = labels.length > 1 ? "have" : "has";
      return `${labels.join(" and ")} ${verb} no effect: ${why}.`;
    })
    .join(" ");
}
