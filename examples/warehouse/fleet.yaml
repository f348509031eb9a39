# Three kinds of robot cross a 28 m x 15 m warehouse through two doors. Poses are [x, y, angle].
map: map.yaml
robots:
  forklift:  # steers like a car, about its rear axle
    primitives: {model: ackermann, resolution: 0.125, turning_radius: 1.0, headings: 16}
    footprint: [[1.1, 0.3], [0.95, 0.4], [-0.3, 0.4], [-0.3, -0.4], [0.95, -0.4], [1.1, -0.3]]
    speed: 1.2
    turn_rate: 0.5
    acceleration: 0.8
    reverse: true
    reverse_speed: 0.6
  picker:  # turns on the spot
    primitives: {model: diff, resolution: 0.125, turning_radius: 0.75, headings: 16}
    radius: 0.35
    speed: 1.0
    turn_rate: 0.7
    acceleration: 1.0
  cart:  # also moves sideways
    primitives: {model: omni, resolution: 0.125, turning_radius: 0.75, headings: 16}
    footprint: [[0.45, 0.3], [-0.45, 0.3], [-0.45, -0.3], [0.45, -0.3]]
    speed: 0.8
    turn_rate: 0.5
    acceleration: 0.8
zones:
  - {rectangle: [17, 10, 20, 13], max_speed: 0.5}  # people use the upper door
agents:
  - {name: forklift 1, robot: forklift, start: [26.5, 13.0, 3.1416], goal: [5.5, 4.5, 3.1416]}
  - {name: forklift 2, robot: forklift, start: [26.5, 2.0, 3.1416], goal: [5.5, 10.5, 3.1416]}
  - {name: forklift 3, robot: forklift, start: [4.0, 13.5, 0], goal: [25.5, 5.5, 0]}
  - {name: forklift 4, robot: forklift, start: [4.0, 1.4, 0], goal: [25.5, 9.5, 0]}
  - {name: picker 1, robot: picker, start: [1.7, 7.5, 0], goal: [21.0, 13.5]}
  - {name: picker 2, robot: picker, start: [19.7, 7.5, 1.5708], goal: [1.7, 12.0]}
  - {name: picker 3, robot: picker, start: [12.0, 10.5, 0], goal: [21.0, 1.5]}
  - {name: picker 4, robot: picker, start: [24.0, 7.5, -1.5708], goal: [1.7, 3.0]}
  - {name: cart 1, robot: cart, start: [12.0, 1.4, 3.1416], goal: [12.0, 13.5, 0]}
  - {name: cart 2, robot: cart, start: [16.3, 13.5, -1.5708], goal: [16.3, 1.5, -1.5708]}
