# After rain, at dusk: wet ground, mist, and lamps that flare.
param wet 0.08   # How much the surfaces mirror, seen head-on.
param ground ""  # A matte for what is wet, such as id=1. Empty wets everything.

grade --exposure -1.6 --contrast 1.25 --saturation 0.95 --gain 0.8,0.95,1.25
reflect --reflectance ${wet} --roughness 0.1 --mask ${ground}
fog --density 0.012 --color 0.04,0.06,0.11
bloom --threshold 0.6
flare --streaks 2 --threshold 0.7 --tint 0.6,0.8,1.4
vignette --amount 0.45
tonemap --curve gt --exposure 0.7
