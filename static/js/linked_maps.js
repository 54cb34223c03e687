// Two earthquakes' maps, which move together.

import { pageData } from "./dom.js";
import { frame, openMap } from "./map/base.js";
import { link } from "./map/linking.js";
import { drawLegend, placePopups } from "./map/popups.js";
import { symbolLayer } from "./map/symbols.js";

const both = pageData("symbols");
const maps = await Promise.all(["first", "second"].map(openMap));

for (const [index, map] of maps.entries()) {
  const open = placePopups(map, both[index].places, map.getContainer().parentElement.dataset);
  frame(map, both.flatMap(({ places }) => places.map((place) => place.position)));
  symbolLayer(both[index]).on("click", ({ layer }) => open(layer.place)).addTo(map);
}
link(maps);
drawLegend({ ...both[0].styles, ...both[1].styles });
