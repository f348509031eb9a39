graphs:
  g:
    states:
      - {name: west, cells: [0]}
      - {name: junction, cells: [1], can_wait: false}
      - {name: east, cells: [2]}
      - {name: siding, cells: [3]}
    motions:
      - {from: west, to: junction, duration: 3, sweeps: [[0, 0, 2], [1, 1, 3]]}
      - {from: east, to: junction, duration: 3, sweeps: [[2, 0, 2], [1, 1, 3]]}
      - {from: siding, to: junction, duration: 4, sweeps: [[3, 0, 3], [1, 1, 4]]}
      - {from: junction, to: west, duration: 2, sweeps: [[1, 0, 2], [0, 0, 2]]}
      - {from: junction, to: east, duration: 2, sweeps: [[1, 0, 2], [2, 0, 2]]}
      - {from: junction, to: siding, duration: 4, sweeps: [[1, 0, 3], [3, 1, 4]]}
agents:
  - {name: up, start: west, goal: east, stops: [{at: [siding], dwell: 6}]}
  - {name: down, start: east, goal: west, release: 4, vanish: true}
delay_safe: true
