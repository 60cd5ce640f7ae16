import p5 from "./node_modules/p5/lib/p5.esm.min.js";
import { checks } from "./stage.js";

p5.disableFriendlyErrors = true;

function sceneWith(fill) {
  return async (view) => {
    await view.wrap();
    await new Promise((resolve, reject) => {
      new p5((p) => {
        p.setup = () => {
          p.createCanvas(128, 96, p.WEBGL, view.canvas);
          p.pixelDensity(view.scale);
          p.noLoop();
          p.background(50, 50, 80);
          p.perspective(0.8, 128 / 96, 0.5, 500);
          p.camera(0.3, -2, 5, 1, -0.3, 0);
          p.noStroke();
          p.ambientLight(60);
          p.directionalLight(255, 255, 255, 0.3, 1, -0.5);
          Promise.resolve(p).then(fill).then(resolve, reject);
        };
      });
    });
  };
}

function ground(p) {
  p.rotateX(Math.PI / 2);
  p.plane(200);
}

function stock(p) {
  const sign = p.createGraphics(128, 128);
  sign.background(60, 130, 200);
  sign.fill(255);
  sign.textSize(40);
  sign.text("Text", 16, 76);
  p.translate(0, -1, 0);
  p.texture(sign);
  p.box(2);
  p.translate(2.4, 0, 0);
  p.fill(200, 80, 60);
  p.specularMaterial(200);
  p.shininess(30);
  p.sphere(1);
  p.stroke(255);
  p.strokeWeight(0.08);
  p.line(-4, 1, 1, 2, 0.5, 1);
  p.point(-1, 0.5, 2);
}

export const SCENES = {
  "stock materials and text": sceneWith(stock),
  "post passes": sceneWith((p) => {
    stock(p);
    for (const filter of [[p.BLUR, 1], [p.POSTERIZE, 6], [p.INVERT]]) p.filter(...filter);
  }),
  "procedural, unlit": sceneWith((p) => {
    const vertex = `attribute vec3 aPosition; uniform mat4 uModelViewMatrix, uProjectionMatrix;
      varying vec2 p;
      void main() {
        p = aPosition.xy * 400.0;
        gl_Position = uProjectionMatrix * uModelViewMatrix * vec4(aPosition, 1.0);
      }`;
    const fragment = `precision highp float; varying vec2 p;
      void main() { gl_FragColor = vec4(${checks("p")}, 1.0); }`;
    p.shader(p.createShader(vertex, fragment));
    ground(p);
  }),
  "procedural, lit": sceneWith((p) => {
    const hook = `(Inputs inputs) {
      vec2 p = inputs.texCoord * 400.0;
      inputs.color.rgb = inputs.ambientMaterial = ${checks("p")};
      return inputs;
    }`;
    p.shader(p.baseMaterialShader().modify({ "Inputs getPixelInputs": hook }));
    ground(p);
  }),
};
