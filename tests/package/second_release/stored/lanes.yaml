robots:
  agv: {roadmap: loop.yaml, radius: 0.3, speed: 1, turn_rate: 2, acceleration: 0.8}
agents:
  - {name: a, robot: agv, start: [0, 0, 0], goal: [6, 3], stops: [{at: [4, 0], dwell: 1}]}
  - {name: b, robot: agv, start: [6, 3, 0], goal: [4, 0]}
  - {name: c, robot: agv, start: [4, 0, 0], goal: [0, 0, 0]}
zones: [{rectangle: [1, -1, 2, 0.5], max_speed: 0.6}]
