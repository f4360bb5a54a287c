# Day for night, with low mist. It needs the camera's place in the world.
grade --exposure -2.5 --saturation 0.55 --gain 0.7,0.9,1.4
sky --hour 23 --clouds 0.3
fog --mode ground --density 0.12 --falloff 1.5 --color 0.04,0.06,0.11
bloom --threshold 0.4 --intensity 2 --levels 4
tonemap --curve gt --exposure 0.7
