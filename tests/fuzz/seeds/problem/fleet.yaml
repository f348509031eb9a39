map: room.map
time_margin: 0.5
ticks_per_second: 100
robots:
  disc: {primitives: uniform.mprim, radius: 0.3, speed: 1, turn_rate: 1, reverse: true}
  cart:
    primitives: {model: diff, resolution: 1, turning_radius: 1, headings: 8}
    footprint: "[[0.3, 0.2], [0.3, -0.2], [-0.2, 0]]"
    padding: 0.01
    speed: 1
    turn_rate: 2
agents:
  - {robot: disc, start: [0, 0, 0], goal: [1, 0]}
  - {robot: cart, start: [3, 0, 3.14], goal: [2, 2, 0]}
blocked:
  - {cells: [[2, 0]], polygon: [[0, 0], [1, 0], [0, 1]], from: 1, until: 2}
