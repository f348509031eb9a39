nodes:
  - {name: dock, at: [0, 0]}
  - {name: press, at: [4, 0]}
  - {name: store, at: [4, 3]}
  - {name: bay, at: [6, 3]}
lanes:
  - {from: dock, to: press, name: main}
  - {from: press, to: store, max_speed: 0.5}
  - {from: store, to: dock}
  - {from: store, to: bay, two_way: true, name: spur}
