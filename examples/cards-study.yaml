# Teaching the cards through the simulated camera, eight rooms for each card: npx reentry study examples/cards-study.yaml
version: 2
title: Teaching a card in 32 ordinary rooms
experiment: teaching
subjects: 32
seed: 29033
conditions:
  rewarded:
  no reward: { reward: false }
balance:
  target: [red-diamond, red-square, green-diamond, green-square]
measures: [preference]
