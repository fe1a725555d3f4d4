# yaml-language-server: $schema=../.romsim/body.schema.json
# A body typed by hand: a flexible bracket along x, with its foot at node 1 and its tip at node 2. SI units.
# For a finite element model, use "romsim import" instead.
M: [[0.4, 0.2], [0.2, 0.4]]
K: [[4e6, -4e6], [-4e6, 4e6]]
cbmap: [[1, x], [2, x]] # the node and direction of each row
nodes: { 1: [0, 0, 0], 2: [0.1, 0, 0] }
nodesets: { foot: [1], tip: [2] }
