primitives: diff.mprim
footprint: [[0.9, 0.4], [-0.4, 0.4], [-0.4, -0.4], [0.9, -0.4]]
padding: 0.05
speed: 1.5
turn_rate: 1.0
reverse: true
cost_multipliers: true
