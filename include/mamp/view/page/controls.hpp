// The part of the viewer's script that answers the user. Text from the scene enters the document
// only through `textContent`, so it is never read as markup.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_controls = R"js(
"use strict";
const stage = element("stage");
const makespan = agents.reduce((latest, agent) => Math.max(latest, agent.arrival), 0);
// A robot may serve a stop at its goal, or vanish, after the last arrival.
const lastMoment = agents.flatMap(({stops, gone}) => [...stops.map(({leave}) => leave), gone])
    .reduce((latest, time) => time < Infinity ? Math.max(latest, time) : latest, makespan);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

// ---- Frames

let frameWanted = false;
let playedAt = null;  // the browser's clock at the last frame, while playing
let paintedView = null;
let settleTimer = 0;
let fitted = true;

function redraw() {
  if (!frameWanted) requestAnimationFrame(frame);
  frameWanted = true;
}

function frame(now) {
  frameWanted = false;
  if (playedAt !== null) {
    seek(state.time + clamp(now - playedAt, 0, 250) / 1000 * Number(element("speed").value));
    playedAt = now;
    if (state.time === lastMoment) setPlaying(false);
  }
  if (!paintedView) {
    drawGround();
    paintedView = {...view};
  }
  const zoom = view.scale / paintedView.scale;
  element("ground").style.transform = `matrix(${zoom}, 0, 0, ${zoom}, ` +
      `${view.left - paintedView.left * zoom}, ${view.top - paintedView.top * zoom})`;
  drawFleet();
  element("time").value = state.time;
  show("clock", `${state.time.toFixed(1)} / ${lastMoment.toFixed(1)} s`);
  if (state.picked) showPickedNow(state.picked);
}

function repaintGround() {
  paintedView = null;
  redraw();
}

// ---- Time

function seek(time) {
  state.time = clamp(time, 0, lastMoment);
  redraw();
}

function setPlaying(playing) {
  if (playing && state.time === lastMoment) state.time = 0;
  playedAt = playing ? performance.now() : null;
  element("play").setAttribute("aria-label", playing ? "Pause" : "Play");
  element("play-icon").setAttribute("d", playing ? "M3 2h4v12H3zM9 2h4v12H9z" : "M4 2l10 6-10 6z");
  redraw();
}

const togglePlaying = () => setPlaying(playedAt === null);

function step(direction) {
  setPlaying(false);
  seek(state.time + direction * Number(element("speed").value) / 10);
}

function changeSpeed(by) {
  const speed = element("speed");
  speed.selectedIndex = clamp(speed.selectedIndex + by, 0, speed.length - 1);
}

// ---- Zoom and pan

// While the view moves, the ground's last picture is stretched; it is painted anew at rest.
function moveView(scale, left, top) {
  Object.assign(view, {scale, left, top});
  fitted = false;
  clearTimeout(settleTimer);
  if ((few && lanes.length <= 2000) || !paintedView) repaintGround();
  else settleTimer = setTimeout(repaintGround, 150);
  redraw();
  const longest = pixels(120) * scene.map.resolution;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = Number((power * [5, 2, 1].find((n) => n * power <= longest)).toPrecision(1));
  element("ruler-bar").style.width = `${120 * length / longest}px`;
  show("ruler-bar", `${length} ${scene.map.inCells ? (length === 1 ? "cell" : "cells") : "m"}`);
}

function fittingScale() {
  const [left, top, right, bottom] = scene.bounds;
  const room = (side) => Math.max(side - 64, 16);
  return Math.min(room(view.width) / (right - left), room(view.height) / (bottom - top));
}

function centreOn([x, y], scale) {
  moveView(scale, view.width / 2 - x * scale, view.height / 2 - y * scale);
}

function bringIntoSight(place) {
  if (!inSight(place, 0)) centreOn(place, view.scale);
}

function fit() {
  const [left, top, right, bottom] = scene.bounds;
  centreOn([(left + right) / 2, (top + bottom) / 2], fittingScale());
  fitted = true;
}

function zoom(factor, about = [view.width / 2, view.height / 2]) {
  const scale = clamp(view.scale * factor, fittingScale() / 4, Math.max(400, fittingScale()));
  const [x, y] = toSheet(about);
  moveView(scale, about[0] - x * scale, about[1] - y * scale);
}

const pan = (x, y) => moveView(view.scale, view.left + x, view.top + y);

// ---- The picked robot

function agentAt(point) {
  const [x, y] = toSheet(point);
  let nearest = null;
  let least = Infinity;
  for (const agent of agents) {
    if (isGone(agent)) continue;
    const distance = Math.hypot(agent.pose[0] - x, agent.pose[1] - y);
    if (distance < Math.min(least, agent.radius + pixels(6))) [nearest, least] = [agent, distance];
  }
  return nearest;
}

function pick(agent) {
  if (!agent !== !state.picked) repaintGround();
  state.picked?.row.setAttribute("aria-selected", false);
  state.picked = agent;
  element("picked").hidden = !agent;
  element("robots").setAttribute("aria-activedescendant", agent?.row.id ?? "");
  redraw();
  if (!agent) return;
  showPicked(agent);
  agent.row.setAttribute("aria-selected", true);
  agent.row.scrollIntoView({block: "nearest"});
  const misplaced = agent.stops.find(({fault}) => fault)?.at || (agent.goalFault && agent.goal);
  bringIntoSight((!agent.startFault && misplaced) || poseAt(agent.track, state.time));
}

// Misplaced robots come first.
const listed = [...agents].sort((a, b) => faultsOf(b).length - faultsOf(a).length);

function pickNext(by) {
  const from = state.picked ? listed.indexOf(state.picked) : by > 0 ? -1 : 0;
  pick(listed.at((from + by) % listed.length) ?? null);
}

// ---- Pointer and keys

const pointers = new Map();
let dragged = 0;  // pixels since the first pointer went down

function pointOf(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function hover(agent) {
  state.hovered = agent;
  stage.classList.toggle("over-robot", agent !== null);
  redraw();
}

stage.onpointerdown = (event) => {
  if (event.button !== 0) return;
  if (pointers.size === 0) dragged = 0;
  pointers.set(event.pointerId, pointOf(event));
  stage.setPointerCapture(event.pointerId);
};

stage.onpointermove = (event) => {
  const point = pointOf(event);
  const last = pointers.get(event.pointerId);
  show("cursor", describe(toSheet(point), false));
  if (!last) return hover(agentAt(point));
  const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const other = [...pointers.values()].find((held) => held !== last);
  if (!other) pan(point[0] - last[0], point[1] - last[1]);
  else if (gap(last, other) > 0) zoom(gap(point, other) / gap(last, other), other);
  dragged += gap(point, last);
  pointers.set(event.pointerId, point);
};

stage.onpointerup = (event) => {
  if (pointers.delete(event.pointerId) && dragged < 5) pick(agentAt(pointOf(event)));
};
stage.onpointercancel = (event) => pointers.delete(event.pointerId);
stage.onpointerleave = () => {
  hover(null);
  show("cursor", "");
};

stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pointOf(event));
}, {passive: false});

const keys = new Map(Object.entries({
  " ": togglePlaying, ",": () => step(-1), ".": () => step(1),
  "Home": () => seek(0), "End": () => seek(lastMoment),
  "[": () => changeSpeed(-1), "]": () => changeSpeed(1),
  "n": () => pickNext(1), "p": () => pickNext(-1), "Escape": () => pick(null),
  "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), "0": fit,
  "ArrowLeft": () => pan(60, 0), "ArrowRight": () => pan(-60, 0),
  "ArrowUp": () => pan(0, 60), "ArrowDown": () => pan(0, -60),
}));
const listKeys = new Map(Object.entries({
  "ArrowDown": () => pickNext(1), "ArrowUp": () => pickNext(-1),
  "Home": () => pick(listed[0] ?? null), "End": () => pick(listed.at(-1) ?? null),
}));

// A focused control keeps the keys that it has a use for.
function isTaken({key, target}) {
  if (key === " ") return target.matches("button, select, summary, [type=checkbox]");
  return /^(Arrow|Home|End)/.test(key) && target.matches("select, [type=range]");
}

document.onkeydown = (event) => {
  const shortcut = (event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph");
  if (shortcut || event.metaKey || isTaken(event)) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const action = (event.target === element("robots") && listKeys.get(key)) || keys.get(key);
  if (!action) return;
  event.preventDefault();
  action();
};

// ---- Start

function showTotals() {
  document.title = scene.title ? `${scene.title} - mamp` : "mamp";
  show("title", scene.title || "mamp");
  show("status", scene.status.replace("_", " ") || (makespan > 0 ? "plan" : "no plan"));
  element("status").dataset.status = scene.status;
  const {cost, lowerBound} = scene;
  const misplaced = agents.filter((agent) => faultsOf(agent).length > 0).length;
  const totals = {
    "Robots": agents.length,
    "Misplaced": misplaced > 0 && misplaced,
    "Cost": cost !== null && seconds(cost),
    "Lower bound": lowerBound !== null && seconds(lowerBound),
    "Cost / bound": cost > 0 && lowerBound > 0 && (cost / lowerBound).toFixed(3),
    "Makespan": makespan > 0 && seconds(makespan),
  };
  for (const [name, value] of Object.entries(totals)) {
    if (value === false) continue;
    const pair = append(element("totals"), "div");
    append(pair, "dt", {textContent: name});
    append(pair, "dd", {textContent: value});
  }
}

function listAgents() {
  listed.forEach((agent, number) => {
    const faulty = faultsOf(agent).length > 0;
    const note = faulty ? "misplaced" : agent.planned ? `${agent.arrival.toFixed(1)} s` : "";
    agent.row = append(element("robots"), "div", {
      id: `robot-${number}`, className: faulty ? "faulty" : "", onclick: () => pick(agent)});
    agent.row.setAttribute("role", "option");
    agent.row.style.setProperty("--colour", agent.colour);
    append(agent.row, "span", {className: "name", textContent: agent.name});
    append(agent.row, "span", {className: "note", textContent: note});
  });
}

// The first speed is the slowest, from real time up, that plays the plan within 40 s.
function setUpTime() {
  const speeds = [0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 500];
  for (const speed of speeds) element("speed").add(new Option(`${speed}\u00d7`, speed));
  element("speed").value = speeds.find((speed) => speed >= Math.max(1, lastMoment / 40)) ?? 500;
  element("time").max = lastMoment;
  element("time").oninput = (event) => seek(event.target.valueAsNumber);
  element("clock").style.minWidth = `${2 * lastMoment.toFixed(1).length + 3}ch`;
  element("play").onclick = togglePlaying;
  document.querySelector("footer").hidden = lastMoment === 0;
  setPlaying(false);
}

function resize() {
  Object.assign(view, {width: stage.clientWidth, height: stage.clientHeight});
  repaintGround();
  if (fitted) fit();
}

showTotals();
listAgents();
setUpTime();
element("show-names").checked = few;
element("show-lanes").parentElement.hidden = nodes.length === 0;
document.querySelector("fieldset").onchange = repaintGround;
element("zoom-in").onclick = keys.get("+");
element("zoom-out").onclick = keys.get("-");
element("zoom-fit").onclick = fit;
resize();
new ResizeObserver(resize).observe(stage);
)js";

}  // namespace mamp::detail
