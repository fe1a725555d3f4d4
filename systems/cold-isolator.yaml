# yaml-language-server: $schema=../dist/system.schema.json
#
# An instrument on a rubber mount, whose base takes a shock of 100 g. The colder the rubber, the stiffer it is, and
# the more of the shock gets through. SI units, and degrees Celsius.
#
#   romsim run systems/cold-isolator.yaml
#   romsim run systems/cold-isolator.yaml --set T=20 --force

parameters: { T: -10 }

bodies:
  mount: { file: ../bodies/isolator.yaml, temperature: T }

boundaries:
  - { at: mount/base, dir: z, state: acceleration, type: haversine, amplitude: 981, duration: 2e-3, start: 0 }

outputs:
  - { at: mount/instrument, dir: z }

solver: { end: 0.1, output_res: 5e-5 }
