# Darwin VII changes its mind: npx reentry study examples/swap-study.yaml
version: 2
title: A swap of tastes
experiment: conditioning
subjects: 20
seed: 7001
options: { swapAfter: 15 }
sweep:
  cue: [visual, auditory]
balance:
  reverse: [false, true]
measures: [conditioned, appetitive, aversive, swap.before, swap.old]
