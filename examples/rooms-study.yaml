# Darwin VIII in 24 ordinary rooms, six for each target: npx reentry study examples/rooms-study.yaml
version: 2
title: Tracking in 24 ordinary rooms
experiment: binding
subjects: 24
seed: 4001
options: { room: ordinary }
balance:
  target: [red-diamond, red-square, green-diamond, green-square]
measures: [tracking, cameraTracking]
