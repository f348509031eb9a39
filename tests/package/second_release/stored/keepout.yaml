image: keepout.pgm
resolution: 0.4
origin: [1.2, 1.8, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
