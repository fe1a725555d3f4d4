# yaml-language-server: $schema=../.romsim/system.schema.json
#
# A payload is bolted to the tip of a bracket, struck, and left to ring down. SI units; any consistent set will do.
#
#   romsim inspect systems/example.yaml          what is joined to what, and whether it is sound
#   romsim run systems/example.yaml              writes responses/example-1-resp.nc
#   romsim report responses/example-1-resp.nc -o example.html
#   romsim run systems/example.yaml --set Fs=150 --force

parameters: # any number below may be an expression of these
  Fs: 300 # the force at which the whole joint slips
  blow: 400

bodies: # paths are relative to this file
  bracket: ../bodies/bracket.yaml
  payload: { file: ../bodies/payload.yaml, offset: [0.1, 0, 0] }

damping: { type: proportional, alpha: 0, beta: 2e-6 }

boundaries: # a place is body/nodeset, body@node, or a whole body
  - { at: bracket/foot, dir: x, type: fixed }

loads:
  - { at: payload/mount, dir: x, type: haversine, amplitude: blow, duration: 1e-3, start: 0 }

interfaces:
  # The bolted joint: its face is normal to z, and it slips along x. "romsim element" lists the laws.
  - master: bracket/tip
    slave: payload/mount
    normal: [0, 0, 1]
    tangent: [1, 0, 0]
    record: true # keep its force and slip, for hysteresis loops
    elements:
      tangent1: { type: iwan, Fs: Fs, Kt: 8e6, chi: -0.5, beta: 0.1 }

  # A snubber to ground, whose law is a plug-in.
  - master: ground
    slave: payload/mount
    normal: [1, 0, 0]
    elements:
      normal: { plugin: ../nlelements/cubic-spring.ts, k: 1e4, k3: 1e12 }

outputs:
  - { at: payload/mount, dir: x }
  - { at: bracket/tip, dir: x }

solver: { end: 0.5, output_res: 1e-4 }
