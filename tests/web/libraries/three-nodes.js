import { fxaa } from "three/addons/tsl/display/FXAANode.js";
import { bloom } from "three/addons/tsl/display/BloomNode.js";
import { checker, pass, positionWorld, renderOutput, vec3 } from "three/tsl";
import * as THREE from "three/webgpu";
import { lettering } from "./stage.js";

function sceneWith(groundOf, fill) {
  return async (view) => {
    const context = await view.wrap();
    const renderer = new THREE.WebGPURenderer({ canvas: view.canvas, context, forceWebGL: true });
    await renderer.init();
    renderer.shadowMap.enabled = true;
    const [scene, camera] = [new THREE.Scene(), new THREE.PerspectiveCamera(45, 128 / 96)];
    scene.background = new THREE.Color(0x333344);
    camera.position.set(0.3, 2, 5);
    camera.lookAt(1, 0.3, 0);
    const sun = Object.assign(new THREE.DirectionalLight("white", 2.5), { castShadow: true });
    sun.position.set(-2, 5, 3);
    const ground = new THREE.Mesh(
      new THREE.PlaneGeometry(200, 200).rotateX(-Math.PI / 2),
      groundOf(),
    );
    scene.add(sun, Object.assign(ground, { receiveShadow: true }));
    const pipeline = fill?.(scene, camera, renderer);
    (pipeline ?? renderer).render(scene, camera);
  };
}

function stock(scene) {
  const sign = new THREE.MeshBasicNodeMaterial({ map: new THREE.CanvasTexture(lettering()) });
  const metal = new THREE.MeshPhysicalNodeMaterial({
    metalness: 0.4,
    roughness: 0.4,
    clearcoat: 1,
  });
  const things = [
    new THREE.Mesh(new THREE.BoxGeometry(2, 2, 2), sign),
    new THREE.Mesh(new THREE.SphereGeometry(), metal),
  ];
  things.forEach((thing, i) =>
    Object.assign(thing, { castShadow: true }).position.set(2.4 * i, 1, 0),
  );
  scene.add(...things);
}

const plain = () => new THREE.MeshLambertNodeMaterial();
const checked = (Material) => () =>
  new Material({ colorNode: vec3(checker(positionWorld.xz).mul(0.8).add(0.1)) });

export const SCENES = {
  "stock materials and text": sceneWith(plain, stock),
  "post passes": sceneWith(plain, (scene, camera, renderer) => {
    stock(scene);
    const colour = pass(scene, camera).getTextureNode();
    const pipeline = new THREE.RenderPipeline(
      renderer,
      fxaa(renderOutput(colour.add(bloom(colour, 0.2)))),
    );
    return Object.assign(pipeline, { outputColorTransform: false });
  }),
  "procedural, unlit": sceneWith(checked(THREE.MeshBasicNodeMaterial)),
  "procedural, lit": sceneWith(checked(THREE.MeshStandardNodeMaterial)),
};
