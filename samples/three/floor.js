import * as THREE from "three";

/** A floor of three.js's standard material, whose colour comes from `tiles` in this chunk. */
export function floorScene(chunk) {
  const material = new THREE.MeshStandardMaterial({ roughness: 0.7 });
  material.defines.USE_UV = "";
  material.customProgramCacheKey = () => chunk;
  material.onBeforeCompile = (shader) => {
    shader.uniforms.tileCount = { value: 150 };
    shader.fragmentShader = shader.fragmentShader
      .replace("void main()", () => `${chunk}\nvoid main()`)
      .replace("#include <color_fragment>", "diffuseColor.rgb *= tiles(vUv);");
  };
  const floor = new THREE.PlaneGeometry(60, 60, 60, 60).rotateX(-Math.PI / 2);
  const sun = new THREE.DirectionalLight(0xffffff, 2.5);
  sun.position.set(3, 4, 2);
  return new THREE.Scene().add(
    new THREE.Mesh(floor, material),
    sun,
    new THREE.AmbientLight(0xffffff, 0.4),
  );
}

export function floorCamera(aspect) {
  const camera = new THREE.PerspectiveCamera(40, aspect, 0.1, 100);
  camera.position.set(0, 2, 22);
  camera.lookAt(1.2, 0, 18);
  return camera;
}
