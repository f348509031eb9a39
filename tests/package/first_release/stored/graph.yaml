graphs:
  g:
    states:
      - {name: west, cells: [0]}
      - {name: junction, cells: [1], can_wait: false}
      - {name: east, cells: [2]}
      - {name: siding, cells: [3]}
    motions:
      - {from: west, to: junction, duration: 3, sweeps: [[0, 0, 2], [1, 1, 3]]}
      - {from: junction, to: west, duration: 3, sweeps: [[1, 0, 2], [0, 1, 3]]}
      - {from: east, to: junction, duration: 4, sweeps: [[2, 0, 3], [1, 1, 4]]}
      - {from: junction, to: east, duration: 4, sweeps: [[1, 0, 3], [2, 1, 4]]}
      - {from: siding, to: junction, duration: 5, sweeps: [[3, 0, 4], [1, 1, 5]]}
      - {from: junction, to: siding, duration: 5, sweeps: [[1, 0, 4], [3, 1, 5]]}
agents:
  - {name: a, start: west, goal: east}
  - {name: b, start: east, goal: [west]}
blocked: [{cells: [1], from: 0, until: 4}]
