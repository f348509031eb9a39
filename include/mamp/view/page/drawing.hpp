// The part of the viewer's script that paints. Places are on the Sheet: cells, with y downwards.
//
// The ground canvas holds all that stands still, and is painted only when the view changes. The
// fleet canvas above it is painted for each frame.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_drawing = R"js(
"use strict";
const element = (id) => document.getElementById(id);
const scene = JSON.parse(element("scene").textContent);
const agents = scene.agents;
const few = agents.length <= 30;
const colours = {
  wall: "#c5cedb", edge: "#66758c", floor: "#fcfdfe", ink: "#172033", fault: "#dc2626",
};

// The point (x, y) of the sheet is at the pixel (x * scale + left, y * scale + top).
const view = {scale: 1, left: 0, top: 0, width: 0, height: 0};
const state = {time: 0, picked: null, hovered: null};

const floor = new Path2D(scene.map.floor);
for (const closure of scene.closures) closure.area = new Path2D(closure.area);
for (const zone of scene.zones) {
  const area = new Path2D();
  area.addPath(new Path2D(zone.area), new DOMMatrix(zone.matrix));
  zone.area = area;
}
for (const agent of agents) {
  agent.hasHeading = agent.arrow !== "";
  agent.body = new Path2D(agent.body);
  agent.arrow = new Path2D(agent.arrow);
  agent.arrival = agent.track.at(-4);
  agent.end = agent.planned ? agent.track.slice(-3) : agent.goal;
  agent.gone = agent.planned ? agent.gone ?? Infinity : Infinity;
  agent.pose = [0, 0, 0];
  agent.route = new Path2D();
  for (let i = 0; i < agent.track.length; i += 4) {
    agent.route.lineTo(agent.track[i + 1], agent.track[i + 2]);
  }
}

// A track is a flat list of time, x, y and angle, linear in between.
function poseAt(track, time, pose = [0, 0, 0]) {
  let low = 0;
  let high = track.length / 4 - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (track[4 * middle] <= time) low = middle;
    else high = middle - 1;
  }
  const from = 4 * low;
  const to = Math.min(from + 4, track.length - 4);
  const span = track[to] - track[from];
  const part = span > 0 ? Math.max(0, time - track[from]) / span : 0;
  for (let i = 1; i < 4; ++i) pose[i - 1] = track[from + i] * (1 - part) + track[to + i] * part;
  return pose;
}

const toScreen = ([x, y]) => [x * view.scale + view.left, y * view.scale + view.top];
const toSheet = ([x, y]) => [(x - view.left) / view.scale, (y - view.top) / view.scale];
const pixels = (count) => count / view.scale;
const screenRadius = (agent) => agent.radius * view.scale;
const isGone = (agent) => state.time >= agent.gone;

function inSight(pose, margin) {
  const [x, y] = toScreen(pose);
  return x > -margin && y > -margin && x < view.width + margin && y < view.height + margin;
}

// Draws from here on in the frame of a robot at `pose`; without one, on the sheet.
function standAt(pen, [x, y, angle] = [0, 0, 0]) {
  const ratio = devicePixelRatio;
  const cos = Math.cos(angle) * view.scale * ratio;
  const sin = Math.sin(angle) * view.scale * ratio;
  pen.setTransform(cos, sin, -sin, cos,
                   (x * view.scale + view.left) * ratio, (y * view.scale + view.top) * ratio);
}

// A canvas keeps its own size on the page, so that a resized window never stretches its picture.
function cleared(canvas) {
  const width = Math.round(view.width * devicePixelRatio);
  const height = Math.round(view.height * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
  Object.assign(canvas.style, {width: `${view.width}px`, height: `${view.height}px`});
  const pen = canvas.getContext("2d");
  pen.font = "11px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.resetTransform();
  pen.clearRect(0, 0, width, height);
  pen.lineJoin = "round";
  pen.globalAlpha = 1;
  return pen;
}

function stroke(pen, path, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = pixels(width);
  pen.stroke(path);
}

function fill(pen, path, colour) {
  pen.fillStyle = colour;
  pen.fill(path);
}

function disc(radius) {
  const path = new Path2D();
  path.arc(0, 0, radius, 0, 2 * Math.PI);
  return path;
}

function drawMap(pen) {
  const {width, height, matrix} = scene.map;
  standAt(pen);
  pen.transform(...matrix);
  pen.fillStyle = colours.wall;
  pen.fillRect(0, 0, width, height);
  fill(pen, floor, colours.floor);
  if (view.scale >= 18) {
    const grid = new Path2D();
    for (let x = 1; x < width; ++x) grid.rect(x, 0, 0, height);
    for (let y = 1; y < height; ++y) grid.rect(0, y, width, 0);
    stroke(pen, grid, "#66758c0a", 1 / devicePixelRatio);
  }
  stroke(pen, floor, colours.edge, 1);
}

function drawZones(pen) {
  for (const {area, colour, label, at, arrow} of scene.zones) {
    standAt(pen);
    fill(pen, area, colour + "29");
    standAt(pen, at);
    pen.scale(pixels(1), pixels(1));
    stroke(pen, new Path2D(arrow), colour, 2 * view.scale);
    drawLabel(pen, at, label, colour, arrow ? -28 : -4);
  }
}

// A start is a dot. A goal is the robot's outline, or a disc if its heading is still open.
function drawEnds(pen, agent, width) {
  const size = screenRadius(agent);
  standAt(pen, agent.start);
  fill(pen, disc(pixels(Math.min(3.5, 0.8 + size / 5))), agent.colour);
  standAt(pen, agent.end);
  const open = agent.anyGoalHeading && !agent.planned;
  const outline = open || size < 2 ? disc(Math.max(agent.radius, pixels(2))) : agent.body;
  fill(pen, outline, agent.colour + "1a");
  stroke(pen, outline, agent.colour, width);
  if (!agent.anyGoalHeading && size >= 5) fill(pen, agent.arrow, agent.colour + "88");
}

function drawGround() {
  const pen = cleared(element("ground"));
  drawMap(pen);
  drawZones(pen);
  if (element("show-lanes").checked) drawLanes(pen);
  const fade = state.picked ? 0.55 : 1;
  if (element("show-paths").checked) {
    pen.globalAlpha = fade * Math.min(0.55, Math.max(0.1, 3.5 / Math.sqrt(agents.length)));
    standAt(pen);
    // Lines of one device pixel are drawn many times faster than wider ones.
    const width = few ? 1.5 : 1 / devicePixelRatio;
    for (const agent of agents) stroke(pen, agent.route, agent.colour, width);
  }
  if (element("show-ends").checked) {
    pen.globalAlpha = fade * (few ? 0.9 : 0.55);
    for (const agent of agents) drawEnds(pen, agent, few ? 1.25 : 1);
    pen.globalAlpha = fade;
    for (const {at, colour} of scene.stations) drawStation(pen, at, colour, few ? 6 : 3);
  }
}

function drawClosures(pen) {
  standAt(pen);
  for (const {area, from, until} of scene.closures) {
    const closed = from <= state.time && state.time < (until ?? Infinity);
    fill(pen, area, colours.fault + (closed ? "40" : "08"));
    pen.setLineDash(closed ? [] : [pixels(4), pixels(4)]);
    stroke(pen, area, colours.fault + (closed ? "" : "66"), 1);
  }
  pen.setLineDash([]);
}

function drawPickedRoute(pen, agent) {
  standAt(pen);
  stroke(pen, agent.route, "#ffffffcc", 6);
  stroke(pen, agent.route, agent.colour, 2.5);
  drawEnds(pen, agent, 2);
  for (const {at} of agent.stops) drawStation(pen, at, agent.colour, 7);
  const marker = disc(pixels(4));
  for (const [from] of agent.waits) {
    standAt(pen, poseAt(agent.track, from));
    fill(pen, marker, "#fff");
    stroke(pen, marker, colours.ink, 1.5);
  }
}

// A robot too small to see becomes a dot.
function drawRobots(pen) {
  const leastRadius = 2.5;
  const dot = disc(pixels(leastRadius));
  for (const agent of agents) {
    const size = screenRadius(agent);
    poseAt(agent.track, state.time, agent.pose);
    if (isGone(agent) || !inSight(agent.pose, size + leastRadius)) continue;
    standAt(pen, agent.pose);
    fill(pen, size < leastRadius ? dot : agent.body, agent.colour);
    if (size >= 5) fill(pen, agent.arrow, "#fff");
  }
}

function drawRing(pen, agent, pose, colour, width) {
  standAt(pen, pose);
  stroke(pen, disc(agent.radius + pixels(5)), colour, width);
}

function drawHighlight(pen, agent, width) {
  if (screenRadius(agent) < 12) return drawRing(pen, agent, agent.pose, colours.ink, width);
  standAt(pen, agent.pose);
  stroke(pen, agent.body, colours.ink, width);
}

// The pixels from the robot's origin up to its highest point.
function heightOf(agent) {
  if (agent.corners.length === 0) return screenRadius(agent);
  const [sin, cos] = [Math.sin(agent.pose[2]), Math.cos(agent.pose[2])];
  return -Math.min(...agent.corners.map(([x, y]) => x * sin + y * cos)) * view.scale;
}

function drawLabel(pen, pose, text, colour, rise) {
  if (!inSight(pose, 100)) return;
  const [x, y] = toScreen(pose);
  const baseline = y - rise;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.strokeStyle = "#ffffffe0";
  pen.lineWidth = 3;
  pen.strokeText(text, x, baseline);
  pen.fillStyle = colour;
  pen.fillText(text, x, baseline);
}

function drawMarks(pen) {
  const named = element("show-names").checked;
  for (const agent of agents) {
    const chosen = !isGone(agent) && (agent === state.picked || agent === state.hovered);
    if (chosen) drawHighlight(pen, agent, agent === state.picked ? 2 : 1);
    if ((chosen || (named && !isGone(agent))) && !agent.startFault) {
      drawLabel(pen, agent.pose, agent.name, colours.ink, heightOf(agent) + (chosen ? 10 : 5));
    }
    const {name, startFault, goalFault} = agent;
    if (startFault) drawFault(pen, agent, agent.start, `${name}: start ${startFault}`);
    if (goalFault) drawFault(pen, agent, agent.goal, `${name}: goal ${goalFault}`);
  }
  for (const station of scene.stations) {
    if (station.fault) drawFault(pen, station, [...station.at, 0], station.fault);
  }
}

function drawFault(pen, {radius}, pose, text) {
  drawRing(pen, {radius}, pose, colours.fault, 2.5);
  drawLabel(pen, pose, text, colours.fault, screenRadius({radius}) + 10);
}

function drawFleet() {
  const pen = cleared(element("fleet"));
  drawClosures(pen);
  if (state.picked) drawPickedRoute(pen, state.picked);
  drawServing(pen);
  drawRobots(pen);
  drawMarks(pen);
  drawWaitLinks(pen);
  if (state.picked) drawStopNumbers(pen, state.picked);
}
)js";

}  // namespace mamp::detail
