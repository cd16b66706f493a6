# Darwin VII learns nothing without its value system: npx reentry study examples/value-study.yaml
version: 2
title: Two controls
experiment: conditioning
subjects: 20
seed: 7001
conditions:
  S silenced: { lesion: value }
  no learning: { learning: false }
balance:
  cue: [visual, auditory]
measures: [conditioned]
