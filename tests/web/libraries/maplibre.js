import { Map } from "./node_modules/maplibre-gl/dist/maplibre-gl.mjs";
import { draw } from "../pages/draw.js";
import { checks } from "./stage.js";

const feature = (type, coordinates) => ({
  type: "Feature",
  properties: {},
  geometry: { type, coordinates },
});
const RING = [
  [-8, -6],
  [6, -9],
  [9, 5],
  [-5, 8],
  [-8, -6],
];
const SHAPES = {
  type: "FeatureCollection",
  features: [feature("Polygon", [RING]), feature("Point", [-14, 2]), feature("Point", [15, -4])],
};

function sceneWith(layers, custom) {
  return async (view) => {
    const container = document.body.appendChild(document.createElement("div"));
    container.style.cssText = "width: 128px; height: 96px";
    const map = new Map({
      container,
      pixelRatio: view.scale,
      zoom: 1,
      pitch: 40,
      fadeDuration: 0,
      attributionControl: false,
      canvasContextAttributes: view.attributes,
    });
    await view.wrap(map.getCanvas().getContext("webgl2"));
    map.setStyle({
      version: 8,
      sources: { shapes: { type: "geojson", data: SHAPES } },
      layers: [
        { id: "background", type: "background", paint: { "background-color": "#dde" } },
        ...layers.map(([type, paint, layout = {}], i) => ({
          id: `${i}`,
          source: "shapes",
          type,
          paint,
          layout,
        })),
      ],
    });
    await map.once("load");
    if (custom) map.addLayer({ id: "custom", type: "custom", render: custom });
    map.triggerRepaint();
    await map.once("idle");
    view.picked = map.queryRenderedFeatures([64, 48]).map(({ layer }) => layer.id);
    map.redraw();
  };
}

export const SCENES = {
  "stock layers, text and picking": sceneWith([
    ["fill", { "fill-color": "#6a6" }],
    ["line", { "line-color": "#224", "line-width": 3, "line-dasharray": [2, 1] }],
    ["line", { "line-color": "#c33", "line-offset": 6 }],
    ["circle", { "circle-color": "#e80", "circle-radius": 4, "circle-stroke-width": 1 }],
    [
      "symbol",
      { "text-halo-color": "#fff", "text-halo-width": 1 },
      { "text-field": "Text", "text-size": 13 },
    ],
  ]),
  "extrusions and a heat map": sceneWith([
    ["heatmap", { "heatmap-radius": 18 }],
    ["fill-extrusion", { "fill-extrusion-color": "#a86", "fill-extrusion-height": 600_000 }],
  ]),
  "procedural, unlit": sceneWith([], (gl) => {
    draw(
      gl,
      `#version 300 es
      precision highp float; in vec2 uv; out vec4 colour;
      void main() {
        vec2 p = vec2(uv.x - 0.4, 1.0) * 6.0 / (1.05 - uv.y);
        colour = vec4(${checks("p")}, 1.0);
      }`,
    );
  }),
};
