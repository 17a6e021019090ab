// The robots on the map, moved by pointer or by arrow keys.
import { ownColour } from "./colours.js";
import { element, keyedViews, make, paint } from "./dom.js";
import { changeRobot, removeRobot } from "./edits.js";
import { lines, map, pixelsPerUnit, projection } from "./map.js";
import { spread } from "./spread.js";
import { state, watch } from "./state.js";

/** Beyond this many robots, small pins keep the map readable. Beyond the second number, they are not moved apart. */
const [CROWD, MOST_SPREAD] = [40, 300];

/** In pixels, between the middles of two pins, and of two small ones. */
const [GAP, SMALL_GAP] = [30, 14];

/** In pixels. A pin's target is larger than it looks, for fingers. */
const [PIN_SIZE, KEY_STEP, LONG_KEY_STEP] = [40, 8, 40];

/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const leaders = L.layerGroup().addTo(map);

/** The pins on the map. A marker is at its robot's start, and its icon may be shifted. @type {Map<L.Marker, { colour: Colour, shift: L.Point }>} */
const pins = new Map();

/** @type {L.Marker | null} */
let held = null;

/** Moves apart the pins that touch, and joins each to its start by a line. While one is dragged, they keep their shifts. */
function arrangePins() {
  const places = [...pins.keys()].map((marker) => map.latLngToContainerPoint(marker.getLatLng()));
  const shown = held || pins.size > MOST_SPREAD ? places : spread(places, pins.size > CROWD ? SMALL_GAP : GAP, L.bounds([0, 0], map.getSize()));
  leaders.clearLayers();
  [...pins].forEach(([marker, pin], index) => {
    if (!held) pin.shift = shown[index].subtract(places[index]);
    marker.getElement()?.style.setProperty("translate", `${pin.shift.x}px ${pin.shift.y}px`);
    if (pin.shift.equals([0, 0])) return;
    const style = { renderer: lines, interactive: false, color: pin.colour.dark };
    L.polyline([marker.getLatLng(), map.containerPointToLatLng(places[index].add(pin.shift))], { ...style, weight: 1.3 }).addTo(leaders);
    L.circleMarker(marker.getLatLng(), { ...style, className: "dock", radius: 3.5, color: "#fff", weight: 1, fillColor: pin.colour.dark, fillOpacity: 1 }).addTo(leaders);
  });
}

/** @param {number} key */
function createPin(key) {
  const face = make("span");
  const marker = L.marker([0, 0], { draggable: true, autoPan: true, icon: L.divIcon({ className: "pin", html: face, iconSize: [PIN_SIZE, PIN_SIZE] }) });
  const remove = () => {
    pins.delete(marker);
    marker.remove();
  };

  marker.on("dragstart", () => (held = marker));
  marker.on("drag", () => changeRobot(key, { start: projection.fromMap(marker.getLatLng()) }, true));
  marker.on("dragend", () => {
    held = null;
    changeRobot(key, { start: projection.fromMap(marker.getLatLng()) });
  });

  // With no listener of its own, a click on a pin would fall through and add a robot under it.
  marker.on("click", () => marker.getElement()?.focus());
  marker.on("keydown", ({ originalEvent: event }) => {
    const arrow = ARROWS[event.key];
    if (arrow) {
      const [{ lat, lng }, step] = [marker.getLatLng(), (event.shiftKey ? LONG_KEY_STEP : KEY_STEP) / pixelsPerUnit()];
      changeRobot(key, { start: projection.fromMap(L.latLng(lat + arrow[1] * step, lng + arrow[0] * step)) });
      map.panInside(marker.getLatLng(), { padding: [PIN_SIZE, PIN_SIZE], animate: false });
    } else if (event.key === "Delete" || event.key === "Backspace") {
      map.getContainer().focus();
      removeRobot(key);
    } else {
      return;
    }
    L.DomEvent.stop(event);
  });

  return {
    /** @param {Robot} robot @param {number} index */
    show(robot, index) {
      const region = state.plan?.regions.get(key);
      const start = robot.start ?? region?.start;
      if (!start) return remove();
      if (held !== marker) marker.setLatLng(projection.toMap(start)).addTo(map);
      face.textContent = String(index + 1);
      const colour = region?.colour ?? ownColour(key);
      pins.set(marker, { colour, shift: pins.get(marker)?.shift ?? L.point(0, 0) });
      paint(face, colour);
      const icon = marker.getElement();
      icon?.classList.toggle("free", robot.start === null);
      icon?.setAttribute("title", robot.id);
      icon?.setAttribute("aria-label", `${robot.id}. Arrow keys move it, and Delete removes it.`);
    },
    remove,
  };
}

const showPins = keyedViews(createPin);

watch(() => [projection, state.problem?.robots, state.plan], () => {
  const robots = state.problem?.robots ?? [];
  element("#stage").classList.toggle("crowded", robots.length > CROWD);
  showPins(robots);
  arrangePins();
});
map.on("moveend", arrangePins);
