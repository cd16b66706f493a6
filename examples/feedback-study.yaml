# Does Darwin VIII need the feedback to V4 to learn its target? Twelve whole runs, each of a minute or two.
#   reentry study examples/feedback-study.yaml
version: 2
title: Tracking without feedback to V4
experiment: binding
subjects: 6
conditions:
  intact:
  no feedback: { brain: no-feedback.yaml }
measures: [tracking, firing.V4]
