# The whole character look, for the passes of test_images/character.exr.
toon --light -0.8,-0.45,0.4 --ramp ramp.png --matcap matcap.png --emission Glow \
     --control ViewLayer.Control.R,ViewLayer.Control.G,ViewLayer.Control.B,ViewLayer.Row.X \
     --face-map face.png --face-forward 0,-1,0 --face-mask Face
rim --mode depth --width 2 --color 0.2
outline --width 1.3 --color 0.03,0.015,0.03
bloom --intensity 0.3
tonemap --curve gt
