map: {dimensions: [5, 2], obstacles: [[0, 1], [1, 1], [3, 1], [4, 1]]}
agents:
  - {name: a, start: [0, 0], goal: [4, 0]}
  - {name: b, start: [4, 0], goal: [0, 0]}
