// Layers that several of this app's maps share.

import { element } from "../dom.js";
import { symbolLayer } from "../map/symbols.js";

export const INDIGO = "#23395b";
const FADED = 0.25;

/** Intensity symbols, with those left out faded and underneath. A tooltip says why. */
export function pickLayer({ styles, places }, renderer) {
  const leftOut = symbolLayer({ styles, places: places.filter((place) => place.leftOut) }, renderer);
  const used = symbolLayer({ styles, places: places.filter((place) => !place.leftOut) }, renderer);
  leftOut.setStyle({ opacity: FADED });
  leftOut.setTooltipContent(({ place }) => lines(place.name, place.leftOut));
  return L.featureGroup([leftOut, used]);
}

/** For a tooltip or a popup: one line for each text or node. */
export function lines(...parts) {
  return element("div", {}, ...parts.filter(Boolean).map((part) => element("div", {}, part)));
}

export function polygonLayer(corners, style = {}) {
  return L.polygon(corners, { color: INDIGO, weight: 2, fillOpacity: 0.04, interactive: false, ...style });
}

/** A dot that can be dragged. The keyboard has the form's fields for the same job. */
export function handle(position) {
  const icon = L.divIcon({ className: "handle", iconSize: [14, 14] });
  return L.marker(position, { icon, draggable: true, keyboard: false });
}

/** One canvas for all of a map's shapes: of several, only the top one would get the mouse. */
export function sharedCanvas(map) {
  map.options.renderer = L.canvas({ padding: 0.2 });
  return map.options.renderer;
}

/** A GeoJSON geometry that the mouse passes through. Null draws nothing. */
export function shapeLayer(geometry, style) {
  return L.geoJSON(geometry, { style: { fill: false, ...style }, interactive: false });
}

/** The centroid as a star, inside the dashes of its 90 % region. */
export function centroidLayer({ centroid, region }, regionColour, starColour = "") {
  const html = element("span", { className: "centroid" }, "★");
  html.style.color = starColour;
  const icon = L.divIcon({ html, className: "star", iconSize: [22, 22] });
  return L.layerGroup([
    shapeLayer(region, { color: regionColour, weight: 2, dashArray: "6 5" }),
    L.marker(centroid, { icon, interactive: false, keyboard: false }),
  ]);
}

/** The [latitude, longitude] of every corner of some GeoJSON polygons, for framing a map. */
export function cornersOf(...geometries) {
  const numbers = geometries.flatMap((geometry) => geometry?.coordinates.flat(Infinity) ?? []);
  return numbers.flatMap((longitude, index) => (index % 2 ? [] : [[numbers[index + 1], longitude]]));
}
