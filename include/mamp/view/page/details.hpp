// The part of the viewer's script that puts the picked robot into words. Text from the scene enters
// the document only through `textContent`, so it is never read as markup.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_details = R"js(
"use strict";
const seconds = (value) => `${value.toLocaleString("en-US", {maximumFractionDigits: 3})} s`;

function append(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function show(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

// In the problem's own coordinates.
function describe([x, y, angle], withAngle) {
  const {origin, resolution, flip} = scene.map;
  const fixed = (value) => (Math.round(value * 100) / 100).toFixed(2);
  const place = `${fixed(origin[0] + x * resolution)}, ${fixed(origin[1] + flip * y * resolution)}`;
  if (!withAngle) return place;
  return `${place}, ${fixed(flip * Math.atan2(Math.sin(angle), Math.cos(angle)))} rad`;
}

const faultsOf = (agent) => [
  agent.startFault && `The start ${agent.startFault}`,
  ...agent.stops.map(({number, fault}) => fault && `Stop ${number} ${fault}`),
  agent.goalFault && `The goal ${agent.goalFault}`].filter(Boolean);

const speedText = (value) => `${value.toFixed(2)} ${scene.map.inCells ? "cells" : "m"}/s`;

// For each leg of a track: from, until, and the speed in map units a second.
function speedsOf({track}) {
  const legs = [];
  for (let i = 4; i < track.length; i += 4) {
    const [from, until] = [track[i - 4], track[i]];
    const way = Math.hypot(track[i + 1] - track[i - 3], track[i + 2] - track[i - 2]);
    if (until > from) legs.push([from, until, way * scene.map.resolution / (until - from)]);
  }
  return legs;
}

function showSpeeds(agent) {
  agent.speeds ??= speedsOf(agent);
  element("speeds").hidden = element("picked-speed").parentNode.hidden = agent.speeds.length === 0;
  const top = agent.speeds.reduce((most, [, , speed]) => Math.max(most, speed), 0);
  const steps = agent.speeds.map(
      ([, until, speed]) => `V${top > 0 ? 1 - speed / top : 1}H${until / agent.arrival}`);
  element("speeds-curve").setAttribute("d", `M0 1${steps.join("")}V1z`);
  show("speeds-caption", `Speed until arrival, up to ${speedText(top)}`);
}

element("speeds").firstElementChild.onclick = ({clientX, currentTarget}) => {
  const box = currentTarget.getBoundingClientRect();
  seek((clientX - box.left) / box.width * state.picked.arrival);
};

const namesOf = (robots) => robots.map(({name}) => name).join(", ");

function doingNow(agent) {
  if (!agent.planned) return "no plan";
  if (isGone(agent)) return "gone";
  const stop = stopAt(agent, state.time);
  const awaited = awaitedAt(agent, state.time);
  const reasons = [stop && `at stop ${stop.number} of ${agent.stops.length}`,
                   awaited.length > 0 && `waiting for ${namesOf(awaited)}`].filter(Boolean);
  if (reasons.length > 0) return reasons.join(", ");
  if (state.time >= agent.arrival) return "at its goal";
  const waiting = agent.waits.some(([from, until]) => from <= state.time && state.time < until);
  return waiting ? "waiting" : "moving";
}

function showPickedNow(agent) {
  const leg = agent.speeds.find(([, until]) => state.time < until);
  show("picked-speed", speedText(leg?.[2] ?? 0));
  element("speeds-now").setAttribute("d", `M${leg ? state.time / agent.arrival : 1} 0v1`);
  show("picked-state", doingNow(agent));
  const row = stopAt(agent, state.time)?.row;
  const marked = element("picked-stops").querySelector("[aria-current]") ?? undefined;
  if (row !== marked) {
    marked?.removeAttribute("aria-current");
    row?.setAttribute("aria-current", true);
  }
  show("picked-pose", describe(agent.pose, agent.hasHeading));
}

function showWaits(agent) {
  const total = agent.waits.reduce((sum, [from, until]) => sum + until - from, 0);
  show("picked-waiting", total > 0 ? `${agent.waits.length}, ${seconds(total)} in all` : "none");
  element("picked-waits").replaceChildren();
  for (const [from, until] of agent.waits) {
    const awaited = awaitedAt(agent, from);
    const whom = awaited.length > 0 ? ` for ${namesOf(awaited)}` : "";
    const textContent = `${seconds(until - from)} at ${seconds(from)}${whom}`;
    append(element("picked-waits"), "button", {textContent, onclick: () => seek(from)});
  }
}

function showStops(agent) {
  element("picked-stops").replaceChildren();
  for (const stop of agent.stops) {
    const {number, at, arrive, leave} = stop;
    const served = leave < Infinity;
    stop.row = append(element("picked-stops"), "button", {onclick: () => {
      if (served) seek(arrive);
      bringIntoSight(at);
    }});
    append(stop.row, "b", {textContent: `Stop ${number}`});
    append(stop.row, "span", {className: "name", textContent: describe(at, false)});
    const textContent = served ? `${arrive.toFixed(1)}\u2013${leave.toFixed(1)} s` : "";
    append(stop.row, "span", {className: "note", textContent});
  }
}

function showPicked(agent) {
  element("picked").style.setProperty("--colour", agent.colour);
  show("picked-name", agent.name);
  showSpeeds(agent);
  show("picked-faults", faultsOf(agent).join("\n"));
  show("picked-kind", agent.kind);
  show("picked-start", describe(agent.start, agent.hasHeading));
  show("picked-goal", describe(agent.goal, agent.hasHeading && !agent.anyGoalHeading));
  show("picked-arrival", seconds(agent.arrival));
  element("picked-kind").parentNode.hidden = !agent.kind;
  element("picked-arrival").parentNode.hidden = !agent.planned;
  element("picked-waiting").parentNode.hidden = !agent.planned;
  showWaits(agent);
  showStops(agent);
}
)js";

}  // namespace mamp::detail
