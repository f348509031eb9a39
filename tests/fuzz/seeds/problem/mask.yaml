image: mask.pgm
mode: scale
resolution: 0.5
origin: [2, 1.5, 0]
negate: 0
free_thresh: 0
occupied_thresh: 1
