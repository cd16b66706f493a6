# Darwin VII changes its mind, and needs its value system: npx reentry study examples/swap-study.yaml
version: 2
title: A swap of tastes, and two controls
experiment: conditioning
subjects: 20
seed: 7001
conditions:
  swap by sight: { swapAfter: 15 }
  swap by sound: { swapAfter: 15, cue: auditory }
  S silenced: { lesion: value }
  no learning: { learning: false }
balance:
  reverse: [false, true]
measures: [conditioned, appetitive, aversive, swap.before, swap.old]
