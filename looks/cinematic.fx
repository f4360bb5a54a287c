# Haze, a shallow focus on the middle of the picture, glow and a film curve.
fog --density 0.03 --start 4
dof --fstop 0.6
bloom
grade --saturation 1.15 --contrast 1.1
vignette --amount 0.4
tonemap --curve gt --exposure 0.3
