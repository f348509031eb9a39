robots:
  agv:
    roadmap: {nodes: [{name: a, at: [0, 0]}, {name: b, at: [4, 0]}], lanes: [{from: a, to: b}]}
    radius: 0.3
    speed: 1
    turn_rate: 1
agents: [{robot: agv, start: [0, 0], goal: [4, 0]}]
