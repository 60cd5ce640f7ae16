import * as PIXI from "./node_modules/pixi.js/dist/pixi.mjs";
import { checks, lettering } from "./stage.js";

function sceneWith(fill) {
  return async (view) => {
    const { canvas, width, height, scale } = view;
    const context = await view.wrap();
    const renderer = new PIXI.WebGLRenderer();
    await renderer.init({
      canvas,
      context,
      width: width / scale,
      height: height / scale,
      resolution: scale,
      background: 0x333344,
    });
    const stage = new PIXI.Container();
    fill(stage);
    renderer.render(stage);
  };
}

function stock(stage) {
  const texture = PIXI.Texture.from(lettering());
  const style = { fill: "white", fontSize: 14 };
  stage.addChild(
    new PIXI.TilingSprite({ texture, width: 128, height: 40, tileScale: { x: 0.3, y: 0.3 } }),
    new PIXI.Sprite({ texture, scale: 0.3, x: 90, y: 40, rotation: 0.3 }),
    new PIXI.Graphics().circle(24, 60, 16).fill("orange").stroke({ width: 2, color: "white" }),
    new PIXI.Text({ text: "Text", style, x: 44, y: 50 }),
    new PIXI.BitmapText({ text: "Bitmap", style, x: 10, y: 78 }),
  );
}

export const SCENES = {
  "stock sprites and text": sceneWith(stock),
  "post passes": sceneWith((stage) => {
    stock(stage);
    const sepia = new PIXI.ColorMatrixFilter();
    sepia.sepia();
    stage.filters = [
      new PIXI.BlurFilter({ strength: 1 }),
      sepia,
      new PIXI.NoiseFilter({ seed: 0.5, noise: 0.1 }),
    ];
  }),
  "procedural, unlit": sceneWith((stage) => {
    const gl = {
      vertex: `in vec2 aPosition; out vec2 vUV;
        void main() { vUV = aPosition; gl_Position = vec4(aPosition * 2.0 - 1.0, 0.0, 1.0); }`,
      fragment: `in vec2 vUV; out vec4 finalColor;
        void main() {
          vec2 p = vec2(vUV.x - 0.4, 1.0) * 6.0 / (1.05 - vUV.y);
          finalColor = vec4(${checks("p")}, 1.0);
        }`,
    };
    const geometry = new PIXI.Geometry({ attributes: { aPosition: [0, 0, 2, 0, 0, 2] } });
    stage.addChild(new PIXI.Mesh({ geometry, shader: PIXI.Shader.from({ gl }) }));
  }),
};
