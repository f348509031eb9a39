image: speed.pgm
resolution: 1
origin: [3.4, 0.6, 0]
mode: scale
negate: 0
occupied_thresh: 1
free_thresh: 0
