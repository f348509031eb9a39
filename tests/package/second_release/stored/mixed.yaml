map: hall.yaml
robots:
  amr: amr.yaml
  agv: {roadmap: route.geojson, radius: 0.2, speed: 0.8, turn_rate: 1}
  shuttle:
    roadmap:
      nodes: [{name: south, at: [1.9, 0.4]}, {name: north, at: [1.9, 3.5]}]
      lanes: [{from: south, to: north, two_way: true}]
    footprint: [[0.3, 0.2], [-0.3, 0.2], [-0.3, -0.2], [0.3, -0.2]]
    padding: 0.02
    speed: 0.8
    turn_rate: 1
    reverse: true
    reverse_speed: 0.5
agents:
  - {name: agv, robot: agv, start: [0.7, 1.1, 0], goal: [4.5, 2.9]}
  - {name: shuttle, robot: shuttle, start: [1.9, 0.4, -1.5708], goal: [1.9, 3.5]}
  - {name: amr, robot: amr, start: [5.3, 1.1, 3.1416], goal: [0.7, 0.5]}
blocked: [{rectangle: [2.8, 2.4, 3.2, 3.4], from: 2, until: 9}]
