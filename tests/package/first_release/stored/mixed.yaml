map: room.map
robots:
  car:
    primitives: {model: ackermann, resolution: 1, turning_radius: 2}
    radius: 0.45
    speed: 2
    turn_rate: 1
    reverse: true
  round: {primitives: {model: diff, resolution: 1, turning_radius: 2}, radius: 0.4, speed: 1, turn_rate: 2}
  slider: {primitives: {model: omni, resolution: 1, turning_radius: 1, headings: 8}, radius: 0.6, speed: 1, turn_rate: 0.3}
  slow: {primitives: pr2, speed: 0.5}
agents:
  - {name: car, robot: car, start: [3, 2, 3.1416], goal: [14, 11, 1.5708]}
  - {name: round, robot: round, start: [17, 2, 0], goal: [2, 11, 1.5708]}
  - {name: slider, robot: slider, start: [6, 11, 0], goal: [5, 5, 0.7854]}
  - {name: slow, robot: slow, start: [17, 8, 0], goal: [13, 4]}
  - {name: cart, robot: cart.yaml, start: [2, 7, 0], goal: [7, 2, 1.5708]}
blocked:
  - {rectangle: [8, 0, 11, 3], from: 2, until: 9}
time_margin: 0.25
