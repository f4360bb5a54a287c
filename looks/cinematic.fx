# Haze, a shallow focus, glow and a film curve.
param focus ""    # The distance that is sharp. Empty focuses on the middle of the picture.
param fstop 0.6   # Lower blurs more.
param haze 0.03   # The fog's density.

fog --density ${haze} --start 4
dof --focus ${focus} --fstop ${fstop}
bloom
grade --saturation 1.15 --contrast 1.1
vignette --amount 0.4
tonemap --curve gt --exposure 0.3
