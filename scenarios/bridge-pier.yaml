# The end column of a three-column bent, beside a highway. The tutorial's second job.
version: 1
title: Bent 2, column 1
column:
  length: 18 ft
  section: 42 in dia
  concrete: f'c = 4 ksi
  steel: Grade 60
  cover: 2 in
  bars: "12 #11"
  stirrups: "#4 spiral at 6 in"
  laps: {from: 0 ft, length: 4 ft}
  bent: {columns: 3, spacing: 16 ft, cap_width: 4 ft, cap_depth: 4 ft}
  footing: {length: 12 ft, width: 12 ft, thickness: 3 ft, soil_modulus: 15 ksi}
corrosion: {at: 4 ft, height: 4 ft, faces: front, mass_loss: 15 %, spalled: 2.5 in}
loads:
  axial: {dead: 650 kip, live: 175 kip}
  transverse: {road_level: 2 ft, vehicle: {type: truck, mass: 36.3 t, velocity: 50 mph}}
assessment: {governs: both}
