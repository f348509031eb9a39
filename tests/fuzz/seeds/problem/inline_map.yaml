map: {dimensions: [3, 2], obstacles: [[1, 1]]}
agents: [{name: a, start: [0, 0], goal: [2, 1]}]
