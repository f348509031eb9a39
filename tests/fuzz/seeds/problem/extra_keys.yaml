map: {dimensions: [3, 2], obstacles: [[1, 1]], layer: 0}
agents: [{name: a, start: [0, 0], goal: [2, 0], colour: red}]
seed: 1
