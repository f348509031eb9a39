map: hall.yaml
robots:
  amr: amr.yaml
  car:
    primitives: {model: ackermann, resolution: 0.2, turning_radius: 0.5, headings: 8}
    footprint: [[0.35, 0.15], [-0.1, 0.15], [-0.1, -0.15], [0.35, -0.15]]
    speed: 0.8
    turn_rate: 1.5
    acceleration: 1
    reverse: true
  slider:
    primitives: {model: omni, resolution: 0.2, turning_radius: 0.4, headings: 8}
    radius: 0.2
    speed: 0.7
    turn_rate: 1
agents:
  - {name: amr, robot: amr, start: [0.5, 1.1, 0], goal: [5.5, 1.1, 0]}
  - {name: backer, robot: amr, start: [1.1, 3.5, 0], goal: [0.5, 3.5, 0]}
  - {name: car, robot: car, start: [5.3, 2.1, 3.1416], goal: [0.7, 2.1]}
  - {name: slider, robot: slider, start: [5.3, 0.3, 0], goal: [1.9, 0.5]}
zones:
  - {rectangle: [2.8, 0.6, 3.2, 1.6], direction: 0}
  - {polygon: [[2.4, 2.4], [3.6, 2.4], [3.6, 3.4], [2.4, 3.4]], max_speed: 0.4}
  - {cells: [[4.1, 2.1]], keepout: true}
keepout: keepout.yaml
speed_mask: speed.yaml
