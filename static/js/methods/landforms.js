// The fault line, whose ends are clicked in turn, and one layer of ratios or accelerations.

import { pageData, typedNumber } from "../dom.js";
import { frame, openMap } from "../map/base.js";
import { symbolLayer } from "../map/symbols.js";

const INK = "#1a1a1a";
const { layers, positions } = pageData("landforms");
const fields = document.getElementById("fault").elements;
const ends = [1, 2].map((end) => [fields[`latitude_${end}`], fields[`longitude_${end}`]]);
const map = await openMap("map");
const renderer = L.canvas({ padding: 0.2 });
const fault = L.layerGroup().addTo(map);

function typedEnds() {
  return ends.map((end) => end.map(typedNumber)).filter(([lat, lon]) => Math.abs(lat) <= 90 && Math.abs(lon) <= 180);
}

function drawFault() {
  const style = { renderer, color: INK, interactive: false };
  fault.clearLayers().addLayer(L.polyline(typedEnds(), { ...style, weight: 3 }));
  for (const end of typedEnds()) fault.addLayer(L.circleMarker(end, { ...style, radius: 3 }));
}

let clicks = 0;
map.getContainer().classList.add("picking");
map.on("click", ({ latlng }) => {
  const [latitude, longitude] = ends[clicks++ % 2];
  latitude.value = latlng.lat.toFixed(4);
  longitude.value = latlng.lng.toFixed(4);
  drawFault();
});
ends.flat().forEach((input) => input.addEventListener("change", drawFault));

frame(map, [...positions, ...typedEnds()]);
drawFault();
const filled = Object.entries(layers)
  .filter(([, data]) => data.places.length)
  .map(([name, data]) => [name, symbolLayer(data, renderer)]);
if (filled.length) {
  filled[0][1].addTo(map);
  L.control.layers(Object.fromEntries(filled), null, { collapsed: false, position: "bottomleft" }).addTo(map);
}
