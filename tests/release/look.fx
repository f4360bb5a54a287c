# A chain file of release 0.1.0.
fog --density 0.04 --color '#b08878'   # Haze.
grade --exposure -0.5 \
      --saturation=1.1 --mask fog

distort --barrel blur --sigma 1@1:3@9
lut --file "warm grade.cube"
