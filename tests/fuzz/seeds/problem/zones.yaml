map: room.map
robots:
  r: {primitives: pr2, acceleration: 0.5, reverse_speed: 0.4}
agents:
  - {robot: r, start: [0, 0, 0], goal: [2, 0]}
zones:
  - {rectangle: [0, 0, 2, 1], max_speed: 0.3, direction: 1.57}
  - {polygon: [[2, 2], [3, 2], [3, 3]], cells: [[1, 2]], keepout: true}
keepout: mask.yaml
speed_mask: {file: mask.yaml, unit: percent, base: 100, multiplier: -1}
