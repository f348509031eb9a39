map: room.map
agents:
  - {name: a, start: [0, 0], goal: [1, 0]}
  - {name: b, start: [3, 0], goal: [2, 1]}
