import * as pc from "./node_modules/playcanvas/build/playcanvas.mjs";
import { checks, lettering } from "./stage.js";

function sceneWith(fill) {
  return async (view) => {
    await view.wrap();
    const app = new pc.Application(view.canvas, { graphicsDeviceOptions: view.attributes });
    const add = (component, settings, position) => {
      const entity = new pc.Entity(settings.type);
      entity.addComponent(component, settings);
      entity.setPosition(...position);
      app.root.addChild(entity);
      return entity;
    };
    const camera = add("camera", { clearColor: new pc.Color(0.2, 0.2, 0.3) }, [0.3, 2, 5]);
    camera.lookAt(1, 0.3, 0);
    add("light", { type: "directional", castShadows: true }, [0, 0, 0]).setEulerAngles(30, 20, 0);
    const ground = add("render", { type: "plane" }, [0, 0, 0]);
    ground.setLocalScale(200, 1, 200);
    const after = fill({ app, add, camera, ground: ground.render, view });
    const draw = () => {
      app.update(0);
      app.render();
    };
    draw();
    after?.();
    draw();
  };
}

function stock({ app, add, camera, view }) {
  const emissiveMap = new pc.Texture(app.graphicsDevice);
  emissiveMap.setSource(lettering());
  const looks = {
    box: { emissiveMap, emissive: pc.Color.WHITE },
    sphere: { useMetalness: true, metalness: 0.4, gloss: 0.6 },
  };
  Object.entries(looks).forEach(([type, look], i) => {
    const material = Object.assign(new pc.StandardMaterial(), look);
    material.update();
    add("render", { type, material }, [2.4 * i, 1, 0]).setLocalScale(2, 2, 2);
  });
  return () => {
    const picker = new pc.Picker(app, 128, 96);
    picker.prepare(camera.camera, app.scene);
    view.picked = Array.from({ length: 128 }, (_, x) => picker.getSelection(x, 40)[0]?.node.name);
  };
}

export const SCENES = {
  "stock materials, text and picking": sceneWith(stock),
  "post passes": sceneWith((parts) => {
    stock(parts);
    const frame = new pc.CameraFrame(parts.app, parts.camera.camera);
    frame.bloom.intensity = 0.03;
    frame.vignette.intensity = 0.5;
    frame.update();
  }),
  "procedural, unlit": sceneWith(({ ground }) => {
    ground.material = new pc.ShaderMaterial({
      uniqueName: "checks",
      attributes: { place: pc.SEMANTIC_POSITION },
      vertexGLSL: `attribute vec4 place; uniform mat4 matrix_model; uniform mat4 matrix_viewProjection;
        varying vec2 p;
        void main() { p = place.xz * 400.0; gl_Position = matrix_viewProjection * matrix_model * place; }`,
      fragmentGLSL: `varying vec2 p; void main() { gl_FragColor = vec4(${checks("p")}, 1.0); }`,
    });
    ground.castShadows = false;
  }),
  "procedural, lit": sceneWith(({ ground }) => {
    const material = Object.assign(new pc.StandardMaterial(), { shaderChunksVersion: "2.8" });
    const albedo = `void getAlbedo() { dAlbedo = ${checks("(vPositionW.xz * 2.0)")}; }`;
    material.getShaderChunks(pc.SHADERLANGUAGE_GLSL).set("diffusePS", albedo);
    material.update();
    ground.material = material;
  }),
};
