# yaml-language-server: $schema=../.romsim/body.schema.json
# A rigid mass of 2 kg that slides along x. A flat list is a diagonal matrix.
M: [2]
K: [0]
cbmap: [[1, x]]
nodes: { 1: [0, 0, 0] }
nodesets: { mount: [1] }
