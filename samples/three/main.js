import * as THREE from "three";
import { floorCamera, floorScene } from "./floor.js";
import filtered from "./patterns.glsl?function=tiles";
import plain from "./patterns.glsl?raw";

const views = Object.entries({ plain, filtered }).map(([id, chunk]) => {
  const canvas = document.getElementById(id);
  const renderer = new THREE.WebGLRenderer({ canvas });
  return { renderer, scene: floorScene(chunk), camera: floorCamera(canvas.width / canvas.height) };
});

requestAnimationFrame(function draw(time) {
  for (const { renderer, scene, camera } of views) {
    scene.rotation.y = time / 60000;
    renderer.render(scene, camera);
  }
  requestAnimationFrame(draw);
});
