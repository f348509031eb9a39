// The part of the viewer's script that paints lanes. parts/lane_still.hpp draws those of the still
// by the same rules.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_lanes = R"js(
"use strict";
const nodes = scene.lanes.nodes;
const lanes = scene.lanes.lines.map(([from, to, twoWay, fault]) =>
  ({from: nodes[from], to: nodes[to], twoWay, fault}));

// In pixels.
const leastGap = 10;  // for arrowheads and nodes
const arrowStep = 90;
const arrowRoom = 24;

const along = ({from, to}, part) =>
  [from[0] + (to[0] - from[0]) * part, from[1] + (to[1] - from[1]) * part];

// The lanes in sight, each with the parts of its length at which it enters and leaves the view.
// `gap` is the pixels between them, were they spread evenly over the part of the view that has any.
function lanesInSight() {
  const least = toSheet([-arrowRoom, -arrowRoom]);
  const most = toSheet([view.width + arrowRoom, view.height + arrowRoom]);
  const [low, high] = [[...most], [...least]];
  const seen = [];
  let total = 1;
  for (const lane of lanes) {
    const {from, to} = lane;
    let enters = 0;
    let leaves = 1;
    for (let axis = 0; axis < 2; ++axis) {
      const a = (least[axis] - from[axis]) / (to[axis] - from[axis]);
      const b = (most[axis] - from[axis]) / (to[axis] - from[axis]);
      enters = Math.max(enters, Math.min(a, b));
      leaves = Math.min(leaves, Math.max(a, b));
    }
    if (!(enters < leaves)) continue;
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]) * view.scale;
    const [first, last] = [along(lane, enters), along(lane, leaves)];
    for (let axis = 0; axis < 2; ++axis) {
      low[axis] = Math.min(low[axis], first[axis], last[axis]);
      high[axis] = Math.max(high[axis], first[axis], last[axis]);
    }
    total += length * (leaves - enters);
    seen.push({lane, length, enters, leaves, first, last});
  }
  const side = (axis) => (high[axis] - low[axis]) * view.scale + arrowRoom;
  return {seen, gap: side(0) * side(1) / total};
}

// Many short paths are drawn much faster than one that holds them all.
function strokeLanes(pen, seen, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = pixels(width);
  for (let i = 0; i < seen.length; i += 256) {
    pen.beginPath();
    for (const {first, last} of seen.slice(i, i + 256)) {
      pen.moveTo(first[0], first[1]);
      pen.lineTo(last[0], last[1]);
    }
    pen.stroke();
  }
}

// Of those that crowd and point much the same way, only the first is drawn.
function drawArrowheads(pen, oneWay, width) {
  const size = pixels(2 + 0.7 * width);
  const head = new Path2D(`M${size} 0L${-size} ${0.8 * size}V${-0.8 * size}z`);
  const taken = new Set();
  for (const {lane, length, enters, leaves} of oneWay) {
    const angle = Math.atan2(lane.to[1] - lane.from[1], lane.to[0] - lane.from[0]);
    const count = Math.max(1, Math.floor(length / arrowStep));
    for (let i = Math.floor(enters * count); i < leaves * count; ++i) {
      // Past the middle, so that opposite lanes that are not joined each show theirs.
      const at = along(lane, (i + 0.6) / count);
      const room = at.map((value) => Math.floor(value / pixels(arrowRoom)));
      const key = `${room} ${Math.round(angle / Math.PI * 4) & 7}`;
      if (taken.has(key)) continue;
      taken.add(key);
      standAt(pen, [...at, angle]);
      fill(pen, head, "#0369a1");
    }
  }
}

function drawNodes(pen, width) {
  const dot = disc(pixels((width + 1) / 2));
  for (const node of nodes) {
    if (!inSight(node, width)) continue;
    standAt(pen, [...node, 0]);
    fill(pen, dot, "#8593a8");
  }
}

function drawLanes(pen) {
  const {seen, gap} = lanesInSight();
  const roomy = gap >= leastGap;
  const width = roomy ? Math.min(gap / 5, 5) : Math.min(gap / 3, 1 / devicePixelRatio);
  const oneWay = seen.filter(({lane}) => !lane.twoWay);
  const dropped = seen.filter(({lane}) => lane.fault);
  standAt(pen);
  strokeLanes(pen, seen.filter(({lane}) => lane.twoWay), roomy ? "#d5dbe5" : "#a9b4c4", width);
  strokeLanes(pen, oneWay, roomy ? "#a5dcf7" : "#38a9e0", width);
  pen.setLineDash([pixels(4), pixels(4)]);
  strokeLanes(pen, dropped, colours.fault, 2);
  pen.setLineDash([]);
  if (roomy) {
    drawNodes(pen, width);
    drawArrowheads(pen, oneWay, width);
  }
  // Not in the middle, where a keep-out zone across it tends to have its own label.
  for (const {lane, enters, leaves} of dropped.length <= 8 ? dropped : []) {
    drawLabel(pen, along(lane, (3 * enters + leaves) / 4), lane.fault, colours.fault, 9);
  }
}
)js";

}  // namespace mamp::detail
