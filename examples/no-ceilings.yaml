# Darwin VII without the ceilings on its motor weights, which the paper lacks: npx reentry run examples/no-ceilings.yaml
extends: darwin-vii
change:
  - { from: [IT, A1], to: [Mapp, Mave], plasticity: { ceiling: 1 } }
