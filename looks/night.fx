# Day for night, with low mist. It needs the camera's place in the world.
param exposure -2.5  # How many stops darker than day.
param mist 0.12      # The mist's density at the ground.

grade --exposure ${exposure} --saturation 0.55 --gain 0.7,0.9,1.4
sky --hour 23 --clouds 0.3
fog --mode ground --density ${mist} --falloff 1.5 --color 0.04,0.06,0.11
bloom --threshold 0.4 --intensity 2 --levels 4
tonemap --curve gt --exposure 0.7
