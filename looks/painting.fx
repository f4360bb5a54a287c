# An oil painting: warm light, broad strokes and a little canvas.
param brush 7  # The brush's radius, in pixels.

grade --saturation 1.25 --temperature 0.15
tonemap --curve gt --exposure 0.3
distort --noise 1.2 --scale 6
kuwahara --radius ${brush}
sharpen
grain --amount 0.04 --size 1.5 --saturation 0
