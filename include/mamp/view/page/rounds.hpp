// The part of the viewer's script that knows and paints stops, and who waits for whom.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_rounds = R"js(
"use strict";
for (const agent of agents) {
  agent.stops.forEach((stop, i) => {
    Object.assign(stop, {number: i + 1, arrive: stop.arrive ?? Infinity,
                         leave: stop.leave ?? Infinity});
  });
  agent.waitsFor = agent.waitsFor.map(
      ([other, from, until]) => ({other: agents[other], from, until: until ?? Infinity}));
  // Standing at a stop is no wait.
  for (const wait of agent.waits) {
    for (let stop; (stop = stopAt(agent, wait[0]));) wait[0] = stop.leave;
  }
  agent.waits = agent.waits.filter(([from, until]) => from < until);
}

function stopAt(agent, time) {
  return agent.stops.find(({arrive, leave}) => arrive <= time && time < leave);
}

function awaitedAt(agent, time) {
  return agent.waitsFor.filter(({from, until}) => from <= time && time < until)
      .map(({other}) => other);
}

function diamond(reach) {
  return new Path2D(`M${reach} 0 0 ${reach} ${-reach} 0 0 ${-reach}z`);
}

function drawStation(pen, at, colour, size) {
  const mark = diamond(pixels(size));
  standAt(pen, [...at, 0]);
  stroke(pen, mark, "#fff", 2);
  fill(pen, mark, colour);
}

// The station's diamond grows round a robot while it stands there.
function drawServing(pen) {
  for (const agent of agents) {
    if (isGone(agent) || !stopAt(agent, state.time)) continue;
    const [x, y] = poseAt(agent.track, state.time);
    const mark = diamond(Math.SQRT2 * agent.radius + pixels(5));
    standAt(pen, [x, y, 0]);
    fill(pen, mark, agent.colour + "40");
    stroke(pen, mark, agent.colour, 1.5);
  }
}

// Each place has one tag, under where the robot would stand. It is filled while a visit is to come.
function drawStopNumbers(pen, agent) {
  const places = new Map();
  for (const stop of agent.stops) {
    if (!places.has(`${stop.at}`)) places.set(`${stop.at}`, []);
    places.get(`${stop.at}`).push(stop);
  }
  for (const stops of places.values()) {
    const next = stops.findIndex(({leave}) => state.time < leave);
    const first = Math.max(0, Math.min(next < 0 ? Infinity : next, stops.length - 3));
    const numbers = stops.slice(first, first + 3).map(({number}) => number).join(", ");
    const text = (first > 0 ? "..." : "") + numbers + (first + 3 < stops.length ? "..." : "");
    standAt(pen, [...stops[0].at, 0]);
    pen.scale(pixels(1), pixels(1));
    pen.translate(0, Math.max(7, Math.min(screenRadius(agent), 24)) + 11);
    const width = Math.max(17, pen.measureText(text).width + 10);
    const tag = new Path2D();
    tag.rect(-width / 2, -8, width, 16);
    fill(pen, tag, next < 0 ? "#fff" : agent.colour);
    stroke(pen, tag, agent.colour, view.scale);
    pen.fillStyle = next < 0 ? agent.colour : "#fff";
    pen.fillText(text, 0, 4);
  }
}

// An arrow from each waiting robot to the one that it waits for.
function drawWaitLinks(pen) {
  for (const agent of agents) {
    for (const other of awaitedAt(agent, state.time)) {
      const [x, y] = [other.pose[0] - agent.pose[0], other.pose[1] - agent.pose[1]];
      const gap = Math.hypot(x, y) * view.scale;
      const tip = Math.max(gap - screenRadius(other), gap * 0.7);
      const head = Math.min(8, tip * 0.6);
      const arrow = new Path2D(`M0 0H${tip - head}v${head / 2}L${tip} 0l${-head} ${-head / 2}V0`);
      standAt(pen, [agent.pose[0], agent.pose[1], Math.atan2(y, x)]);
      pen.scale(pixels(1), pixels(1));
      stroke(pen, arrow, "#fff", 4 * view.scale);
      stroke(pen, arrow, colours.ink, 1.5 * view.scale);
      fill(pen, arrow, colours.ink);
    }
  }
}
)js";

}  // namespace mamp::detail
