// Each module wires its own part of the page. The map comes first, because the others draw through its projection.
import "./map.js";
import "./tiles.js";
import "./layers.js";
import "./parcels.js";
import "./pins.js";
import "./tools.js";
import "./tables.js";
import "./machines.js";
import "./mission.js";
import "./report.js";
import "./blank.js";
import "./downloads.js";
import "./jobs.js";
import { openExample } from "./files.js";
import { update } from "./state.js";

update({});
void openExample("farm.geojson");
