map: hall.yaml
robots: {amr: amr.yaml}
agents:
  - {name: ada, robot: amr, start: [0.5, 0.5, 0], goal: [0.5, 0.5], release: 1.1,
     stops: [{at: [3.9, 1.1], dwell: 2}]}
  - {name: bob, robot: amr, start: [0.5, 1.5, 0], goal: [5.5, 0.5, 0], vanish: true,
     stops: [{at: [3.9, 1.1, 0], dwell: 1.5}, {at: [4.7, 1.1]}]}
speed_mask: {file: speed.yaml, unit: m/s, base: 1, multiplier: -0.01}
delay_safe: true
