// A release's frozen map.

import { pageData } from "./dom.js";
import { frame, openMap } from "./map/base.js";
import { drawLegend, placePopups, showFromButtons } from "./map/popups.js";
import { symbolLayer } from "./map/symbols.js";

const symbols = pageData("symbols");
const map = await openMap("map");
const open = placePopups(map, symbols.places, map.getContainer().parentElement.dataset);

frame(map, symbols.places.map((place) => place.position));
symbolLayer(symbols).on("click", ({ layer }) => open(layer.place)).addTo(map);
showFromButtons(map, symbols.places, open);
drawLegend(symbols.styles);
