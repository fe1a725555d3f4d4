# yaml-language-server: $schema=../dist/system.schema.json
#
# Two halves of a bolted lap beam, free in space, rung by a hammer at one tip. The joint slips a little in each cycle,
# so the beam is softer and more damped while it rings hard than when it has died down. SI units.
#
#   romsim run systems/lap-joint.yaml                          or: npm run example
#   romsim report responses/lap-joint-*-resp.nc -o lap-joint.html
#   romsim run systems/lap-joint.yaml --resume --end 2         goes on from where it stopped
#   romsim run systems/lap-joint.yaml --set Fs=2000 --force    a looser joint

parameters:
  Fs: 4000 # the force at which one patch of the joint slips fully
  Kt: 4e8 # a patch's tangential stiffness while it is stuck
  chi: -0.6 # dissipation grows as the amplitude to the power chi + 3
  beta: 0.3
  hammer: 300

bodies: # Craig-Bampton models, from "romsim import"; "romsim inspect" lists their nodesets
  left: ../bodies/lap-left.nc
  right: ../bodies/lap-right.nc

damping: { type: modal, ratio: 0.002 }

loads:
  - { at: left/tip, dir: z, type: haversine, amplitude: hammer, duration: 1.5e-3, start: 0 }

interfaces:
  - master: left/joint # five nodes a side, paired by position; each pair gets every element below
    slave: right/joint
    normal: [0, 0, 1]
    tangent: [1, 0, 0] # along the beam
    record: true # keep each element's force and slip, for hysteresis loops
    elements:
      normal: { type: spring, k: 2e9 }
      tangent1: &friction { type: iwan, Fs: Fs, Kt: Kt, chi: chi, beta: beta }
      tangent2: *friction
      twist: { type: spring, k: 5e4 }
      bend1: { type: spring, k: 1e5 }
      bend2: { type: spring, k: 1e5 }

outputs:
  - { at: left/tip, dir: z }
  - { at: right/tip, dir: [y, z] }

solver: { end: 1, segment: 0.5, output_res: 1e-4 }
