# Darwin VIII's headline figures: npx reentry study examples/binding-study.yaml
version: 2
title: One target and the pair, with their controls
experiment: binding
subjects: 12
seed: 8001
conditions:
  one target:
  no tone: { tone: false }
  reentry cut in the test: { lesion: test }
  six weights: { network: features }
  pair: { task: pair }
  pair, phases shuffled: { task: pair, shufflePhases: true }
  pair, six weights: { task: pair, network: features }
  pair, the paper's network: { task: pair, network: paper }
balance:
  target: [red-diamond, red-square, green-diamond, green-square]
measures: [tracking, onTarget]
