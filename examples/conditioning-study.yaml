# Darwin VII by sight and by sound, either way round: npx reentry study examples/conditioning-study.yaml
version: 2
title: Conditioning in ordinary and black rooms
experiment: conditioning
subjects: 20
seed: 7001
sweep:
  room: [ordinary, black]
  cue: [visual, auditory]
  reverse: [false, true]
measures: [conditioned, bySenses]
