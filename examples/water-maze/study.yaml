# npx reentry study examples/water-maze/study.yaml --experiment examples/water-maze
version: 2
title: A water maze
experiment: water-maze
subjects: 12
seed: 28001
conditions:
  rewarded:
  no reward: { reward: false }
  landmarks taken away: { landmarks: false }
measures: [firstFourS, lastFourS, inQuadrant, latenciesS]
ranges:
  inQuadrant: { min: 0, max: 1 }
