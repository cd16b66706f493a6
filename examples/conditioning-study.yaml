# Darwin VII's visual conditioning in more subjects than the paper had: npx reentry study examples/conditioning-study.yaml
version: 2
title: Fifty subjects learn by sight
experiment: conditioning
subjects: 50
seed: 2001
conditions:
  stripes good:
  blobs good: { reverse: true }
measures: [afterSixth, conditioned]
