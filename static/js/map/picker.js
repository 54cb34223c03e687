// Ties a map to a latitude and a longitude input: a click fills them, and they move the marker.

import { typedNumber } from "../dom.js";
import { openMap } from "./base.js";

const MARKER = { radius: 7, color: "#fff", weight: 2, fillColor: "#b5382a", fillOpacity: 1 };

/** Resolves to `show(latitude, longitude)`, for callers that know better than the inputs do. */
export async function pickOnMap(id, latitude, longitude, onPick = () => {}) {
  const map = await openMap(id);
  const marker = L.circleMarker([0, 0], MARKER);
  map.getContainer().classList.add("picking");

  function show(lat, lon) {
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) return marker.remove();
    if (map.hasLayer(marker) && marker.getLatLng().equals([lat, lon], 1e-4)) return;
    marker.setLatLng([lat, lon]).addTo(map);
    map.setView([lat, lon], Math.max(map.getZoom(), 11), { animate: false });
  }

  const follow = () => show(typedNumber(latitude), typedNumber(longitude));
  latitude.addEventListener("change", follow);
  longitude.addEventListener("change", follow);
  follow();

  map.on("click", ({ latlng }) => {
    marker.setLatLng(latlng).addTo(map);
    latitude.value = latlng.lat.toFixed(5);
    longitude.value = latlng.lng.toFixed(5);
    onPick(latlng);
    longitude.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return show;
}
