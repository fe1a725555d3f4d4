# yaml-language-server: $schema=../dist/system.schema.json
#
# The lap beam of lap-joint.yaml, for quasi-static modal analysis. That needs no loads and no solver settings.
#
#   romsim qsma systems/lap-qsma.yaml --mode 1 --amplitude 1e-7:1e-3 -o mode-1.html
#   romsim qsma systems/lap-qsma.yaml --mode 1 --amplitude 1e-7:1e-3 --set Fs=2000 -o loose.csv

parameters: { Fs: 4000, Kt: 4e8, chi: -0.6, beta: 0.3 }

bodies:
  left: ../bodies/lap-left.nc
  right: ../bodies/lap-right.nc

damping: { type: modal, ratio: 0.002 }

interfaces:
  - master: left/joint
    slave: right/joint
    normal: [0, 0, 1]
    tangent: [1, 0, 0]
    elements:
      normal: { type: spring, k: 2e9 }
      tangent1: &friction { type: iwan, Fs: Fs, Kt: Kt, chi: chi, beta: beta }
      tangent2: *friction
      twist: { type: spring, k: 5e4 }
      bend1: { type: spring, k: 1e5 }
      bend2: { type: spring, k: 1e5 }

outputs: # each modal amplitude is also given as an amplitude here
  - { at: left/tip, dir: z }
