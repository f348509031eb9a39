map: room.map
robots:
  cart:
    primitives: {model: diff, resolution: 1, turning_radius: 1}
    radius: 0.3
    speed: 0.75
    turn_rate: 1
agents:
  - {name: cart1, robot: cart, start: [0, 0, 0], goal: [2, 0]}
