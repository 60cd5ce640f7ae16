/* global BABYLON */
import { checks, lettering, script } from "./stage.js";

await script("./node_modules/babylonjs/babylon.js");
await script("./node_modules/babylonjs-materials/babylonjs.materials.min.js");
const B = BABYLON;

function sceneWith(fill) {
  return async (view) => {
    const engine = new B.Engine(await view.wrap(), false);
    const scene = new B.Scene(engine);
    const camera = new B.FreeCamera("camera", new B.Vector3(0.3, 2, -5), scene);
    camera.setTarget(new B.Vector3(1, 0.3, 0));
    const light = new B.DirectionalLight("sun", new B.Vector3(0.3, -1, 0.5), scene);
    const ground = B.MeshBuilder.CreateGround("ground", { width: 200, height: 200 }, scene);
    const after = fill({ scene, camera, light, ground, view });
    await scene.whenReadyAsync(true);
    for (let frame = 0; frame < 4; frame++) {
      scene.render();
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    await after?.();
    scene.render();
  };
}

function stock({ scene, light, ground, view }) {
  const shadows = Object.assign(new B.ShadowGenerator(256, light), {
    usePercentageCloserFiltering: true,
  });
  const sign = new B.StandardMaterial("sign");
  sign.emissiveTexture = new B.DynamicTexture("text", lettering(), scene, true);
  sign.emissiveTexture.update();
  const metal = Object.assign(new B.PBRMaterial("metal"), { metallic: 0.4, roughness: 0.4 });
  const things = [
    [B.MeshBuilder.CreateBox, sign],
    [B.MeshBuilder.CreateSphere, metal],
  ].map(([make, material], i) => {
    const thing = Object.assign(make(`thing ${i}`, { size: 2, diameter: 2 }), { material });
    thing.position.set(2.4 * i, 1, 0);
    shadows.addShadowCaster(thing);
    return thing;
  });
  Object.assign(ground, { receiveShadows: true, material: new B.StandardMaterial("ground") });
  return async () => {
    const picker = new B.GPUPicker();
    picker.setPickingList(things);
    scene.getEngine().runRenderLoop(() => scene.render());
    view.picked = [];
    for (let x = 4; x < 128; x += 12)
      view.picked.push((await picker.pickAsync(x * view.scale, 40 * view.scale))?.mesh.name);
    scene.getEngine().stopRenderLoop();
  };
}

export const SCENES = {
  "stock materials, text and picking": sceneWith(stock),
  "post passes": sceneWith((parts) => {
    stock(parts);
    const passes = new B.DefaultRenderingPipeline("post", true, parts.scene, [parts.camera]);
    Object.assign(passes, { fxaaEnabled: true, bloomEnabled: true, sharpenEnabled: true });
    passes.imageProcessing.vignetteEnabled = true;
  }),
  "procedural, unlit": sceneWith(({ scene, ground }) => {
    const vertexSource = `attribute vec3 position; uniform mat4 worldViewProjection; varying vec2 p;
      void main() { p = position.xz * 2.0; gl_Position = worldViewProjection * vec4(position, 1.0); }`;
    const fragmentSource = `varying vec2 p; void main() { gl_FragColor = vec4(${checks("p")}, 1.0); }`;
    const names = { attributes: ["position"], uniforms: ["worldViewProjection"] };
    ground.material = new B.ShaderMaterial(
      "checks",
      scene,
      { vertexSource, fragmentSource },
      names,
    );
  }),
  "procedural, lit": sceneWith(({ scene, ground }) => {
    ground.material = new B.CustomMaterial("checks", scene);
    ground.material.Fragment_Custom_Diffuse(`diffuseColor = ${checks("(vPositionW.xz * 2.0)")};`);
  }),
  "procedural, physically based": sceneWith(({ scene, ground }) => {
    ground.material = Object.assign(new B.PBRCustomMaterial("checks", scene), {
      metallic: 0,
      roughness: 0.7,
    });
    ground.material.Fragment_Custom_Albedo(`surfaceAlbedo = ${checks("(vPositionW.xz * 2.0)")};`);
  }),
};
