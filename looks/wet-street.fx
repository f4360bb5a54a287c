# After rain, at dusk: wet ground, mist, and lamps that flare.
param wet 0.25   # How much the surfaces mirror.
param ground ""  # A matte for what is wet, such as id=1. Empty wets everything.

grade --exposure -1 --saturation 0.8 --gain 0.85,0.95,1.2
reflect --reflectance ${wet} --roughness 0.12 --mask ${ground}
fog --density 0.02 --color 0.1,0.13,0.2
bloom --threshold 0.7
flare --streaks 2 --threshold 0.8 --tint 0.6,0.8,1.4
vignette --amount 0.4
tonemap --curve gt --exposure 0.4
