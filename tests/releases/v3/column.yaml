version: 1
title: Stored by release 853a5e1
column:
  length: 2 m
  section: 400x400 mm
  concrete: C30/37
  steel: B500B
  cover: 30 mm
  bars: 8Ø20
  stirrups: {size: Ø10@250, legs: 3, zones: [{from: 0 m, to: 0.5 m, spacing: 125 mm}]}
  supports: {base: fixed, top: pinned}
  jackets: [{type: frp, from: 0.5 m, to: 1.5 m, plies: 1}]
corrosion: {at: 1 m, height: 0.5 m, mass_loss: 10 %, stirrup_mass_loss: 20 %}
loads:
  axial: 500 kN
  transverse: {at: 1 m, pulse: {force: 200 kN, duration: 10 ms}}
mesh: {size: 200 mm}
analysis: {frames: 2}
