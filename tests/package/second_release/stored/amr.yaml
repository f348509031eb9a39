primitives: {model: diff, resolution: 0.2, turning_radius: 0.5, headings: 8}
radius: 0.2
speed: 1
turn_rate: 2
acceleration: 0.8
reverse: true
reverse_speed: 0.4
