# From a plain render with depth and normals to a finished cel frame.
param line 1.5  # The outline's width, in pixels.

toon
rim --mode depth --width 2 --color 0.25,0.25,0.3
outline --width ${line} --color 0.02,0.015,0.03
bloom --intensity 0.4
tonemap --curve gt
