# yaml-language-server: $schema=../dist/system.schema.json
#
# The lap beam, clamped by bolt loads. Its five patches are contacts whose friction follows their pressure. The run
# starts with the bolts tight, so nothing moves until the hammer strikes at 5 ms. SI units.
#
#   romsim modes systems/bolted-lap.yaml                        about the clamped state
#   romsim run systems/bolted-lap.yaml
#   romsim qsma systems/bolted-lap.yaml --amplitude 1e-4:3e-3 --points 8

parameters:
  clamp: 8000 # on each patch
  mu: 0.3

bodies:
  left: ../bodies/lap-left.nc
  right: ../bodies/lap-right.nc

damping: { type: modal, ratio: 0.002 }

initial:
  preload: true # or {friction: false}, for joints that start unloaded

loads: # a step is on from the start time, so the preload holds it; the two balance, so the beam may be free
  - { at: left/joint, dir: z, type: step, amplitude: clamp }
  - { at: right/joint, dir: z, type: step, amplitude: -clamp }
  - { at: left/tip, dir: z, type: haversine, amplitude: 2000, duration: 4e-4, start: 5e-3 }

interfaces:
  - master: left/joint
    slave: right/joint
    normal: [0, 0, 1]
    tangent: [1, 0, 0]
    record: true
    elements:
      normal: { type: penalty, k: 2e9 }
      plane: { type: jenkins, k: 4e8, mu: mu, Fn: normal }
      twist: { type: spring, k: 5e4 }
      bend1: { type: spring, k: 1e5 }
      bend2: { type: spring, k: 1e5 }

outputs:
  - { at: left/tip, dir: z }
  - { at: right/tip, dir: z }

solver: { end: 0.1, output_res: 5e-5 }
