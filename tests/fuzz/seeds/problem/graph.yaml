graphs:
  g:
    states: [{name: dock, cells: [4]}, {name: ramp, cells: [5], can_wait: false}]
    motions: [{from: dock, to: ramp, duration: 4, sweeps: [[4, 0, 3], [5, 1, 4]]}]
agents: [{graph: g, start: dock, goal: ramp}]
blocked: [{cells: [5], from: 1, until: 2}]
