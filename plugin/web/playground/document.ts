/** All that the user has chosen, which is what a sample or a link holds. */

export const SCENES = ["flat", "floor"] as const;
export const QUALITIES = ["fast", "balanced", "best"] as const;
export type Scene = (typeof SCENES)[number];
export type Quality = (typeof QUALITIES)[number];

export interface ShaderDocument {
  name: string;
  source: string;
  scene: Scene;
  quality: Quality;
}
