# An instrument of 2 kg (node 2) on a rubber mount, whose base is node 1. SI units, and degrees Celsius.
# The material is made up, but is of the size of a damping rubber.
M: [0.1, 2]
K: [[2e5, -2e5], [-2e5, 2e5]] # the long-term stiffness
cbmap: [[1, 3], [2, 3]]
nodes: { 1: [0, 0, 0], 2: [0, 0, 0.03] }
nodesets: { base: [1], instrument: [2] }

viscoelastic:
  - scale: 9 # the glassy stiffness is ten times the long-term one
    prony: [[0.7, 1e-5], [0.22, 1e-4], [0.06, 1e-3], [0.02, 1e-2]] # weight, and time at the reference temperature
    shift: { reference: 20, C1: 8.86, C2: 101.6, A1: 6, A2: 0.015 }
