base: &b {radius: 0.2, speed: 1}
robots:
	amr:
		<<: *b
agents:
- name: "a"
  start: !!python/tuple [1, 2]
  goal: ~
