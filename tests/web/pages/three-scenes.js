// Scenes for three.js as it comes, each drawn plain, under the wrapper, and supersampled.
import { filterShaders } from "bandlimit/webgl";
import * as THREE from "three";
import { BokehPass } from "three/addons/postprocessing/BokehPass.js";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { FXAAPass } from "three/addons/postprocessing/FXAAPass.js";
import { OutputPass } from "three/addons/postprocessing/OutputPass.js";
import { RenderPass } from "three/addons/postprocessing/RenderPass.js";
import { SMAAPass } from "three/addons/postprocessing/SMAAPass.js";
import { UnrealBloomPass } from "three/addons/postprocessing/UnrealBloomPass.js";
import { rmsDifference } from "./pixels.js";

const [WIDTH, HEIGHT] = [192, 128];
const SAMPLES = 64;

/** In small triangles: SwiftShader snaps the corners of a clipped one, which moves its pattern. */
function floor(material) {
  const mesh = new THREE.Mesh(
    new THREE.PlaneGeometry(60, 60, 60, 60).rotateX(-Math.PI / 2),
    material,
  );
  return Object.assign(mesh, { receiveShadow: true });
}

function procedural(scene) {
  const material = new THREE.ShaderMaterial({
    uniforms: { tint: { value: new THREE.Color(1, 0.8, 0.5) }, cells: { value: 135 } },
    vertexShader: `varying vec2 vUv;
      void main() { vUv = uv; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`,
    fragmentShader: `uniform vec3 tint; uniform float cells; varying vec2 vUv;
      void main() {
        vec2 cell = floor(vUv * cells);
        float line = step(fract(vUv.x * cells / 4.0), 0.05);
        gl_FragColor = vec4(mix(tint * mod(cell.x + cell.y, 2.0), vec3(0.2, 0.5, 1.0), line), 1.0);
      }`,
  });
  scene.add(floor(material));
}

function texture(texel, settings = {}) {
  const bytes = Array.from({ length: 32 * 32 }, (_, i) => [...texel(i % 32, i >> 5), 255]).flat();
  return Object.assign(new THREE.DataTexture(Uint8Array.from(bytes), 32, 32), {
    wrapS: THREE.RepeatWrapping,
    wrapT: THREE.RepeatWrapping,
    minFilter: THREE.LinearMipmapLinearFilter,
    magFilter: THREE.LinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
    ...settings,
  });
}

const tiles = (settings) =>
  texture((x, y) => ((x ^ y) & 8 ? [220, 90, 60] : [60, 90, 200]), settings);
const bumps = () =>
  texture((x, y) => [128 + 50 * Math.sin(x * 0.785), 128 + 50 * Math.sin(y * 0.785), 230]);

/** A ball on a floor, under a sun and a lamp that both cast shadows. */
function lit(scene, material) {
  const ball = new THREE.Mesh(new THREE.SphereGeometry(1, 48, 24), material);
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  const lamp = new THREE.PointLight(0xffddaa, 12);
  ball.position.set(0, 1, 0);
  sun.position.set(3, 4, 2);
  lamp.position.set(-2, 3, 1);
  for (const each of [ball, sun, lamp]) each.castShadow = true;
  for (const each of [sun, lamp]) each.shadow.mapSize.set(128, 128);
  ball.receiveShadow = true;
  const ground = floor(new THREE.MeshStandardMaterial({ color: 0x999999 }));
  scene.add(ball, sun, lamp, ground, new THREE.AmbientLight(0xffffff, 0.3));
}

const ballOf = (make) => ({ fill: (scene) => lit(scene, make()) });
const standard = ballOf(() => new THREE.MeshStandardMaterial({ map: tiles(), roughness: 0.3 }));
const size = new THREE.Vector2(WIDTH, HEIGHT);

const SCENES = {
  procedural: { fill: procedural },
  standard,
  basic: ballOf(() => new THREE.MeshBasicMaterial({ map: tiles() })),
  lambert: ballOf(() => new THREE.MeshLambertMaterial({ map: tiles() })),
  phong: ballOf(() => new THREE.MeshPhongMaterial({ normalMap: bumps(), shininess: 200 })),
  toon: ballOf(() => new THREE.MeshToonMaterial({ color: 0x66aa66 })),
  matcap: ballOf(() => new THREE.MeshMatcapMaterial({ flatShading: true })),
  normal: ballOf(() => new THREE.MeshNormalMaterial()),
  physical: {
    fill(scene) {
      scene.environment = tiles({ mapping: THREE.EquirectangularReflectionMapping });
      scene.fog = new THREE.Fog(0x8899aa, 3, 12);
      const settings = {
        normalMap: bumps(),
        roughness: 0.2,
        clearcoat: 1,
        sheen: 1,
        iridescence: 1,
      };
      lit(scene, new THREE.MeshPhysicalMaterial({ color: 0xcc4444, ...settings }));
    },
  },
  "variance shadows": { ...standard, shadows: THREE.VSMShadowMap },
  "hard shadows": { ...standard, shadows: THREE.BasicShadowMap },
  "post-processing": {
    ...standard,
    passes: (scene, camera) => [
      new BokehPass(scene, camera, { focus: 3, aperture: 0.002 }),
      new UnrealBloomPass(size, 0.4, 0.3, 0.6),
      new SMAAPass(),
      new OutputPass(),
      new FXAAPass(),
    ],
  },
};

/** Returns a function that draws a frame with the camera shifted by a part of a pixel. */
async function start({ fill, shadows = THREE.PCFShadowMap, passes }, onShader) {
  const renderer = new THREE.WebGLRenderer();
  const gl = renderer.getContext();
  if (onShader) await filterShaders(gl, { onShader });
  renderer.setSize(WIDTH, HEIGHT);
  Object.assign(renderer.shadowMap, { enabled: true, type: shadows });
  const [scene, camera] = [new THREE.Scene(), new THREE.PerspectiveCamera(45, WIDTH / HEIGHT)];
  camera.position.set(1, 3, 3.5);
  camera.lookAt(0, 0.7, 0);
  fill(scene);
  let render = () => renderer.render(scene, camera);
  if (passes) {
    renderer.toneMapping = THREE.ACESFilmicToneMapping;
    const composer = new EffectComposer(renderer);
    for (const pass of [new RenderPass(scene, camera), ...passes(scene, camera)])
      composer.addPass(pass);
    render = () => composer.render();
    await new Promise((resolve) => setTimeout(resolve, 500)); // SMAA decodes two images
  }
  return (x = 0, y = 0) => {
    camera.setViewOffset(WIDTH, HEIGHT, x, y, WIDTH, HEIGHT);
    render();
    renderer.shadowMap.autoUpdate = false;
    const pixels = new Uint8Array(4 * WIDTH * HEIGHT);
    gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels;
  };
}

/** The mean over a Gaussian of half a pixel, on a sunflower spiral. */
function supersample(draw) {
  const mean = new Float32Array(4 * WIDTH * HEIGHT);
  for (let i = 0; i < SAMPLES; i++) {
    const [radius, angle] = [0.5 * Math.sqrt(-2 * Math.log((i + 0.5) / SAMPLES)), i * 2.39996323];
    const pixels = draw(radius * Math.cos(angle), radius * Math.sin(angle));
    pixels.forEach((value, at) => (mean[at] += value / SAMPLES));
  }
  return mean;
}

export const NAMES = Object.keys(SCENES);

export async function measure(name) {
  const events = [];
  const draw = await start(SCENES[name]);
  const [plain, truth] = [draw(), supersample(draw)];
  const wrapped = (await start(SCENES[name], (event) => events.push(event)))();
  const label = ({ source }) =>
    /#define SHADER_TYPE (\w+)/.exec(source)?.[1] +
    (/#define SHADER_NAME (\w+)/.exec(source)?.[1] ?? "");
  return {
    plain: rmsDifference(plain, truth),
    wrapped: rmsDifference(wrapped, truth),
    shaders: events.length,
    filtered: events.filter(({ code }) => code).map(label),
    problems: events
      .filter(({ problem }) => problem)
      .map((each) => `${label(each)}: ${each.problem}`),
  };
}
