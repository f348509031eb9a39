nodes: [{name: a, at: [0, 0]}, {name: b, at: [4, 0]}, {name: c, at: [4, 3.5]}]
lanes:
  - {from: a, to: b, two_way: true}
  - {from: b, to: c, max_speed: 0.4}
