map: {dimensions: [5, 2], obstacles: [[0, 1], [1, 1], [3, 1], [4, 1]]}
agents:
  - {name: ada, start: [0, 0], goal: [4, 0], stops: [{at: [2, 1], dwell: 2}]}
  - {name: bob, start: [4, 0], goal: [0, 0], release: 1, vanish: true}
