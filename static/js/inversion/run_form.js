// The page for a new run: the fault's subfaults are previewed over the selection's places.

import { frame, openMap } from "../map/base.js";
import { INDIGO, pickLayer, sharedCanvas } from "./layers.js";
import { loadModelFiles } from "./model_files.js";
import { editPlanes } from "./plane_editor.js";
import { editPolygon } from "./polygon_editor.js";
import { previewForm } from "./preview.js";

const form = document.getElementById("run");
const map = await openMap("map");
const canvas = sharedCanvas(map);
const previewed = L.layerGroup().addTo(map);
const editors = {
  planes: editPlanes(map, document.getElementById("planes")),
  plate: editPolygon(map, form.elements.polygon),
};
let isFramed = false;

function showEditor() {
  const shape = form.elements.shape.value;
  for (const [name, editor] of Object.entries(editors)) {
    editor.stop();
    map[name === shape ? "addLayer" : "removeLayer"](editor.layer);
  }
}

/** Deeper subfaults are darker, which shows the dip. */
function subfaultLayer(cells, depths) {
  const [top, bottom] = [Math.min(...depths), Math.max(...depths)];
  const style = (depth) => ({
    color: INDIGO,
    weight: cells.length > 1000 ? 0.2 : 0.6,
    fillOpacity: 0.04 + (0.3 * (depth - top)) / (bottom - top || 1),
    interactive: false,
  });
  return L.layerGroup(cells.map((corners, index) => L.polygon(corners, style(depths[index]))));
}

function draw(data) {
  if (!data) return;
  const { cells = [], depths = [], places, polygon } = data;
  const corners = cells.flat();
  if (!isFramed || (corners.length && !map.getBounds().intersects(corners))) {
    frame(map, [...corners, ...strongest(data)], 10);
    isFramed = corners.length + places.length > 0;
  }
  previewed.clearLayers().addLayer(subfaultLayer(cells, depths)).addLayer(pickLayer(data, canvas));
  if (polygon.length) editors.plate.show(polygon);
}

/** Where the most strongly shaken third of the places lie. */
function strongest({ places, styles }) {
  const order = (place) => styles[place.intensity].order;
  const ranked = places.toSorted((one, other) => order(other) - order(one));
  return ranked.slice(0, Math.max(ranked.length / 3, 20)).map((place) => place.position);
}

form.addEventListener("change", ({ target }) => {
  if (target.name === "shape") showEditor();
  if (target.name === "shape" || target.name === "preset") isFramed = false;
});
showEditor();
loadModelFiles(form);
previewForm(form, draw);
