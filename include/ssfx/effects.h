// Made by scripts/docs from the effects' declarations. Edit those, not this.
//
// One struct an effect, for `image.apply(fx::Fog{.density = 0.03})`. Members that are left out
// keep their defaults. docs/effects.md has the maths.
#pragma once

#include "ssfx/effect_call.h"

namespace ssfx::fx {

/// A Gaussian or dual blur.
struct Blur {
  enum class Method { kGaussian, kDual };
  /// Implied by --sigma, --levels or --offset [default: gaussian]
  std::optional<Method> method{};
  /// The Gaussian's standard deviation [pixels, 0 to 2000; default: 2]
  std::optional<double> sigma{};
  /// How often the dual blur halves the picture [1 to 16; default: 3]
  std::optional<int> levels{};
  /// How far out its taps lie [texels, 0 to 64; default: 1]
  std::optional<double> offset{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"blur"}
        .with("method", method, {"gaussian", "dual"})
        .with("sigma", sigma)
        .with("levels", levels)
        .with("offset", offset)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A smaller frame, by the mean of each block.
struct Downsample {
  /// The side of a block, in pixels [1 to 1024; default: 2]
  std::optional<int> factor{};

  operator EffectCall() const { return EffectCall{"downsample"}.with("factor", factor); }
};

/// A glow around what is bright.
struct Bloom {
  /// The luma at which glow starts [default: 1]
  std::optional<double> threshold{};
  /// The glow's strength [default: 0.5]
  std::optional<double> intensity{};
  /// R,G,B. Multiplies the glow [default: 1]
  Numbers tint{};
  enum class Method { kDual, kGaussian };
  /// Implied by --sigma, --levels or --offset [default: dual]
  std::optional<Method> method{};
  /// The Gaussian's standard deviation [pixels, 0 to 2000; default: 2]
  std::optional<double> sigma{};
  /// How often the dual blur halves the picture [1 to 16; default: 3]
  std::optional<int> levels{};
  /// How far out its taps lie [texels, 0 to 64; default: 1]
  std::optional<double> offset{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"bloom"}
        .with("threshold", threshold)
        .with("intensity", intensity)
        .with("tint", tint)
        .with("method", method, {"dual", "gaussian"})
        .with("sigma", sigma)
        .with("levels", levels)
        .with("offset", offset)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Brings scene light into a display's range.
struct Tonemap {
  enum class Curve { kAces, kGt, kAcesHill, kAgx, kNeutral, kReinhard };
  /// The tone curve [default: aces]
  std::optional<Curve> curve{};
  /// Brightens before the curve [stops, -40 to 40; default: 0]
  std::optional<double> exposure{};
  /// gt: the display's brightest value [default: 1]
  std::optional<double> peak{};
  /// gt: the slope of the straight section [0.01 to 100; default: 1]
  std::optional<double> contrast{};
  /// gt: where the straight section starts [default: 0.22]
  std::optional<double> linear_start{};
  /// gt: its share of the range above that [0 to 1; default: 0.4]
  std::optional<double> linear_length{};
  /// gt: the power that darkens the toe [0.01 to 100; default: 1.33]
  std::optional<double> toe{};
  /// gt: lifts black [0 to 1; default: 0]
  std::optional<double> pedestal{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"tonemap"}
        .with("curve", curve, {"aces", "gt", "aces-hill", "agx", "neutral", "reinhard"})
        .with("exposure", exposure)
        .with("peak", peak)
        .with("contrast", contrast)
        .with("linear-start", linear_start)
        .with("linear-length", linear_length)
        .with("toe", toe)
        .with("pedestal", pedestal)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Exposure, white balance, saturation, contrast and ASC CDL.
struct Grade {
  /// Brightens [stops, -40 to 40; default: 0]
  std::optional<double> exposure{};
  /// Red against blue: above 0 is warmer [stops, -4 to 4; default: 0]
  std::optional<double> temperature{};
  /// Magenta against green: above 0 is more magenta [stops, -4 to 4; default: 0]
  std::optional<double> tint{};
  /// Multiplies [default: 1]
  std::optional<double> brightness{};
  /// Turns HSV's hue [degrees; default: 0]
  std::optional<double> hue{};
  /// 0 is grey [0 to 100; default: 1]
  std::optional<double> saturation{};
  /// A power about the pivot [0 to 100; default: 1]
  std::optional<double> contrast{};
  /// The value that --contrast keeps [default: 0.18]
  std::optional<double> pivot{};
  /// A slope about 0.5, for use after tonemap [0 to 100; default: 1]
  std::optional<double> linear_contrast{};
  /// R,G,B. Raises black and keeps white [default: 0]
  Numbers lift{};
  /// R,G,B. Above 1 brightens the middle [0.01 to 100; default: 1]
  Numbers gamma{};
  /// R,G,B. Multiplies [default: 1]
  Numbers gain{};
  /// R,G,B. ASC CDL slope [default: 1]
  Numbers slope{};
  /// R,G,B. ASC CDL offset [default: 0]
  Numbers offset{};
  /// R,G,B. ASC CDL power [0.01 to 100; default: 1]
  Numbers power{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"grade"}
        .with("exposure", exposure)
        .with("temperature", temperature)
        .with("tint", tint)
        .with("brightness", brightness)
        .with("hue", hue)
        .with("saturation", saturation)
        .with("contrast", contrast)
        .with("pivot", pivot)
        .with("linear-contrast", linear_contrast)
        .with("lift", lift)
        .with("gamma", gamma)
        .with("gain", gain)
        .with("slope", slope)
        .with("offset", offset)
        .with("power", power)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A look-up table, in any format that OpenColorIO reads.
struct Lut {
  /// The table: .cube, .3dl, .spi1d, .clf, .cdl...
  std::string file{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"lut"}
        .with("file", file)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// An OpenColorIO view, such as Filmic or ACES.
struct Display {
  /// The OpenColorIO config (default: $OCIO)
  std::string config{};
  /// The display (default: the config's)
  std::string display{};
  /// The view (default: the display's)
  std::string view{};
  /// The frame's colour space (default: scene_linear)
  std::string from{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"display"}
        .with("config", config)
        .with("display", display)
        .with("view", view)
        .with("from", from)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Darkens toward the corners.
struct Vignette {
  /// How dark it gets [0 to 1; default: 0.5]
  std::optional<double> amount{};
  /// X,Y. Its centre [0..1 of the picture; default: 0.5,0.5]
  Numbers center{};
  /// Where it starts [half diagonals, 0 to 10; default: 0.3]
  std::optional<double> radius{};
  /// How far it takes to reach its amount [half diagonals, 0.001 to 10; default: 0.7]
  std::optional<double> softness{};
  /// R,G,B. What the corners turn to [default: 0]
  Numbers color{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"vignette"}
        .with("amount", amount)
        .with("center", center)
        .with("radius", radius)
        .with("softness", softness)
        .with("color", color)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Film grain, new on every frame.
struct Grain {
  /// Its deviation, as a share of the colour [0 to 1; default: 0.08]
  std::optional<double> amount{};
  /// The width of a grain [pixels, 1 to 64; default: 1]
  std::optional<double> size{};
  /// 0 is the same in all channels, 1 unrelated [0 to 1; default: 0.3]
  std::optional<double> saturation{};
  /// Picks another noise [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"grain"}
        .with("amount", amount)
        .with("size", size)
        .with("saturation", saturation)
        .with("seed", seed)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Makes a pass the colour.
struct Show {
  enum class What { kDepth, kNormal, kPosition, kMotion, kId, kAlpha };
  /// The pass [default: depth]
  std::optional<What> what{};
  /// Its interpreted values, not scaled for the eye
  bool raw{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"show"}
        .with("what", what, {"depth", "normal", "position", "motion", "id", "alpha"})
        .with("raw", raw)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Lines where luma, colour, depth or normals change.
struct Edges {
  enum class Operator { kSobel, kRoberts };
  /// The gradient [default: sobel]
  std::optional<Operator> operator_{};
  /// luma|color|depth|normal. What it looks at (default: depth and normal, else luma)
  std::string source{};
  /// The gradient that draws a line (default: one that suits each source)
  std::optional<double> threshold{};
  /// 1 is the operator's own line [pixels, 0 to 64; default: 1]
  std::optional<double> width{};
  /// R,G,B. The line's colour [default: 0]
  Numbers color{};
  /// Writes the gradient's length
  bool gradient{};
  /// Writes its mask in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"edges"}
        .with("operator", operator_, {"sobel", "roberts"})
        .with("source", source)
        .with("threshold", threshold)
        .with("width", width)
        .with("color", color)
        .with("gradient", gradient)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A line outside each silhouette.
struct Outline {
  /// The line's width [pixels, 0 to 100; default: 2]
  std::optional<double> width{};
  /// R,G,B. The line's colour [default: 0]
  Numbers color{};
  /// Thins the line as things recede
  bool scale_with_distance{};
  /// The depth at which such a line has its width (default: 5 metres) [scene units]
  std::optional<double> distance{};
  /// Writes its mask in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"outline"}
        .with("width", width)
        .with("color", color)
        .with("scale-with-distance", scale_with_distance)
        .with("distance", distance)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A ring of waves that runs outward.
struct Ripple {
  /// X,Y. Where it starts [0..1 of the picture; default: 0.5,0.5]
  Numbers center{};
  /// Since it started (default: the frame's) [seconds]
  std::optional<double> time{};
  /// How far it moves pixels [-100 to 100; default: 0.1]
  std::optional<double> amplitude{};
  /// How close its waves are [radians a second; default: 20]
  std::optional<double> frequency{};
  /// How fast the ring grows [picture heights a second; default: 0.5]
  std::optional<double> speed{};
  /// From the ring's middle to its edge [picture heights; default: 0.2]
  std::optional<double> width{};
  /// Where it dies [picture heights; default: 1]
  std::optional<double> reach{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"ripple"}
        .with("center", center)
        .with("time", time)
        .with("amplitude", amplitude)
        .with("frequency", frequency)
        .with("speed", speed)
        .with("width", width)
        .with("reach", reach)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// An offset map, heat haze, lens distortion and colour fringes.
struct Distort {
  /// Offsets in pixels, in its first two channels
  std::string map{};
  /// The map's value for no offset: 0.5 in a PNG [default: 0]
  std::optional<double> map_zero{};
  /// How far rising heat haze moves pixels [pixels, 0 to 1000; alone: 3]
  std::optional<double> noise{};
  /// The size of its cells [pixels; default: 24]
  std::optional<double> scale{};
  /// Bulges the picture; below 0, pinches it [-1 to 10; alone: 0.1]
  std::optional<double> barrel{};
  /// From green to red, at a corner [pixels, -100 to 100; alone: 2]
  std::optional<double> fringe{};
  /// Multiplies them all [default: 1]
  std::optional<double> amount{};
  /// Picks another noise [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"distort"}
        .with("map", map)
        .with("map-zero", map_zero)
        .with("noise", noise)
        .with("scale", scale)
        .with("barrel", barrel)
        .with("fringe", fringe)
        .with("amount", amount)
        .with("seed", seed)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Depth of field, through a lens that sees around edges.
struct Dof {
  /// The depth that is sharp [scene units]
  std::optional<double> focus{};
  /// X,Y. Or the point that is [0..1 of the picture; default: 0.5,0.5]
  Numbers focus_at{};
  /// The f-number; lower blurs more [default: 2.8]
  std::optional<double> fstop{};
  /// The lens (default: the camera's, else 50) [mm]
  std::optional<double> focal_length{};
  /// The film back; a camera that states its own is believed [mm; default: 36]
  std::optional<double> sensor_width{};
  /// In place of the lens: the radius at infinity [pixels]
  std::optional<double> size{};
  /// The aperture's sides; 0 is round [0 to 64; default: 0]
  std::optional<int> blades{};
  /// Turns the aperture [degrees; default: 0]
  std::optional<double> rotation{};
  /// No blur is wider [pixels, 0 to 1000; default: 256]
  std::optional<double> max_radius{};
  enum class Method { kLens, kBlend };
  /// True to a lens, or quick [default: lens]
  std::optional<Method> method{};
  /// Does not blur, but tints: sharp green, near orange, far blue
  bool show_focus{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"dof"}
        .with("focus", focus)
        .with("focus-at", focus_at)
        .with("fstop", fstop)
        .with("focal-length", focal_length)
        .with("sensor-width", sensor_width)
        .with("size", size)
        .with("blades", blades)
        .with("rotation", rotation)
        .with("max-radius", max_radius)
        .with("method", method, {"lens", "blend"})
        .with("show-focus", show_focus)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Motion blur, from the motion pass or from the camera's move.
struct MotionBlur {
  /// How long it is open, centred on the frame [frames, 0 to 100; default: 0.5]
  std::optional<double> shutter{};
  enum class Source { kVectors, kCamera };
  /// Where motion comes from [default: vectors]
  std::optional<Source> source{};
  /// The camera one frame earlier, as for --camera
  std::string previous_camera{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"motion-blur"}
        .with("shutter", shutter)
        .with("source", source, {"vectors", "camera"})
        .with("previous-camera", previous_camera)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Each run of frames becomes their mean.
struct Accumulate {
  /// The frames in a run [default: 4]
  std::optional<int> count{};

  operator EffectCall() const { return EffectCall{"accumulate"}.with("count", count); }
};

/// Earlier frames linger.
struct Trail {
  /// How much of the previous result stays [0 to 1; default: 0.6]
  std::optional<double> persistence{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"trail"}
        .with("persistence", persistence)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Fog by distance or height.
struct Fog {
  enum class Mode { kExp, kExp2, kLinear, kHeight, kGround };
  /// How it thickens [default: exp]
  std::optional<Mode> mode{};
  /// exp, exp2, ground: how thick it is [per scene unit; default: 0.05]
  std::optional<double> density{};
  /// R,G,B. The fog's colour [default: 0.34,0.41,0.52]
  Numbers color{};
  /// The depth at which it starts [scene units; default: 0]
  std::optional<double> start{};
  /// linear: the depth at which it hides all [scene units; default: 40]
  std::optional<double> end{};
  /// height, ground: where it is thickest [scene units; default: 0]
  std::optional<double> bottom{};
  /// height: where it ends [scene units; default: 1.5]
  std::optional<double> top{};
  /// ground: how fast it thins upward [per scene unit; default: 1]
  std::optional<double> falloff{};
  /// Scales it on the background [0 to 1; default: 1]
  std::optional<double> sky{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"fog"}
        .with("mode", mode, {"exp", "exp2", "linear", "height", "ground"})
        .with("density", density)
        .with("color", color)
        .with("start", start)
        .with("end", end)
        .with("bottom", bottom)
        .with("top", top)
        .with("falloff", falloff)
        .with("sky", sky)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A cloud of smoke in the world.
struct Smoke {
  /// X,Y,Z,R. Its centre and radius (default: 1.5 metres, just above the origin) [scene units]
  Numbers sphere{};
  /// X0,Y0,Z0,X1,Y1,Z1. Or two opposite corners of a box [scene units]
  Numbers box{};
  /// How thick it is [per scene unit; default: 1.5]
  std::optional<double> density{};
  /// R,G,B. Its colour where it is lit [default: 0.65]
  Numbers color{};
  /// 0 is even, 1 billows [0 to 1; default: 1]
  std::optional<double> noise{};
  /// The size of a billow (default: a sixth of the smoke's) [scene units]
  std::optional<double> scale{};
  /// X,Y,Z. How billows drift (default: slowly upward) [scene units a second]
  Numbers wind{};
  /// X,Y,Z. Toward the light that shades the billows
  Numbers light{};
  /// Covers transparent pixels too, raising alpha
  bool spill{};
  /// Picks another noise [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"smoke"}
        .with("sphere", sphere)
        .with("box", box)
        .with("density", density)
        .with("color", color)
        .with("noise", noise)
        .with("scale", scale)
        .with("wind", wind)
        .with("light", light)
        .with("spill", spill)
        .with("seed", seed)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Rays of light through the air.
struct Shafts {
  /// X,Y,Z. Toward the light
  Numbers light{};
  /// X,Y. Or where it is (default: top centre) [0..1 of the picture]
  Numbers at{};
  /// Or its depth map; repeat for cascades, finest first [repeats]
  std::vector<std::string> map{};
  /// The rays' strength [default: 0.5]
  std::optional<double> intensity{};
  /// R,G,B. The rays' colour [default: 1,0.85,0.6]
  Numbers color{};
  /// How thick the air is [per scene unit; default: 0.08]
  std::optional<double> density{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"shafts"}
        .with("light", light)
        .with("at", at)
        .with("map", map)
        .with("intensity", intensity)
        .with("color", color)
        .with("density", density)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A band of colour at one depth.
struct Scan {
  /// The band's middle [scene units; default: 8]
  std::optional<double> depth{};
  /// The band's width [scene units; default: 1]
  std::optional<double> width{};
  /// R,G,B. The band's colour [default: 0.1,1.2,2]
  Numbers color{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"scan"}
        .with("depth", depth)
        .with("width", width)
        .with("color", color)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Water up to a level.
struct Flood {
  /// The water's height [scene units; default: 0.4]
  std::optional<double> level{};
  /// R,G,B. The water's colour [default: 0.02,0.16,0.24]
  Numbers color{};
  /// How much it hides at any depth [0 to 1; default: 0.6]
  std::optional<double> opacity{};
  /// How much more along the ray [per scene unit; default: 0]
  std::optional<double> absorption{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"flood"}
        .with("level", level)
        .with("color", color)
        .with("opacity", opacity)
        .with("absorption", absorption)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Sets another render into the frame by depth.
struct Merge {
  /// The element, with depth
  std::string with{};
  /// It fades over this depth before a surface [scene units; default: 0]
  std::optional<double> soft{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"merge"}
        .with("with", with)
        .with("soft", soft)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A line of colour where another surface cuts the scene.
struct Intersect {
  /// A render of it, with depth
  std::string with{};
  /// X,Y,Z,R. Its centre and radius (default: 1.5 metres, just above the origin) [scene units]
  Numbers sphere{};
  /// The line's width, in depth [scene units; default: 0.5]
  std::optional<double> width{};
  /// R,G,B. The line's colour [default: 2,0.9,0.15]
  Numbers color{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"intersect"}
        .with("with", with)
        .with("sphere", sphere)
        .with("width", width)
        .with("color", color)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A see-through shell that glows at its rim and where it meets the scene.
struct ForceField {
  /// A render of it, with depth
  std::string with{};
  /// X,Y,Z,R. Its centre and radius (default: 1.5 metres, just above the origin) [scene units]
  Numbers sphere{};
  /// R,G,B. The glow's colour [default: 0.15,0.9,2]
  Numbers color{};
  /// Higher gives a thinner rim [0.01 to 100; default: 2]
  std::optional<double> rim_power{};
  /// Of the glow where it meets, in depth [scene units; default: 0.6]
  std::optional<double> width{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"force-field"}
        .with("with", with)
        .with("sphere", sphere)
        .with("color", color)
        .with("rim-power", rim_power)
        .with("width", width)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Light along the edges of things.
struct Rim {
  enum class Mode { kFresnel, kDepth };
  /// By angle, or of equal width [default: fresnel]
  std::optional<Mode> mode{};
  /// R,G,B. The light's colour [default: 0.25,0.32,0.4]
  Numbers color{};
  /// fresnel: higher gives a thinner rim [0.01 to 100; default: 4]
  std::optional<double> power{};
  /// depth: the rim's width [pixels, 0 to 1000; default: 3]
  std::optional<double> width{};
  /// depth: the step that counts as an edge [scene units; default: 0.3]
  std::optional<double> threshold{};
  /// Writes its mask in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"rim"}
        .with("mode", mode, {"fresnel", "depth"})
        .with("color", color)
        .with("power", power)
        .with("width", width)
        .with("threshold", threshold)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Cel shading, from bands of shade to the whole anime look.
struct Toon {
  /// X,Y,Z. Toward the light (default: high, left, in front)
  Numbers light{};
  /// Where shade ends [0 to 1; default: 0.65]
  std::optional<double> threshold{};
  /// The number of tones, the lit one included [2 to 64; default: 2]
  std::optional<int> bands{};
  /// R,G,B. Multiplies the deepest shade [default: 0.36,0.33,0.5]
  Numbers shadow_color{};
  /// An image to multiply shade by instead
  std::string ramp{};
  /// Forces night; 0 forces day [0 to 1; alone: 1]
  std::optional<double> night{};
  /// PLAIN,HAIR,METAL. Of highlights, by layer [0 to 1; default: 0.01,0.04,0.05]
  Numbers specular_size{};
  /// PLAIN,HAIR,METAL. Of highlights, by layer [default: 0.3,0.25,1]
  Numbers specular_intensity{};
  /// The control pass
  std::string control{};
  /// An image of a lit ball, for metal
  std::string matcap{};
  /// Light that is added
  std::string emission{};
  /// The angle at which each point of a face falls into shade
  std::string face_map{};
  /// X,Y,Z. Where the face looks (default: at the camera)
  Numbers face_forward{};
  /// Where the face is (default: everywhere)
  std::string face_mask{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"toon"}
        .with("light", light)
        .with("threshold", threshold)
        .with("bands", bands)
        .with("shadow-color", shadow_color)
        .with("ramp", ramp)
        .with("night", night)
        .with("specular-size", specular_size)
        .with("specular-intensity", specular_intensity)
        .with("control", control)
        .with("matcap", matcap)
        .with("emission", emission)
        .with("face-map", face_map)
        .with("face-forward", face_forward)
        .with("face-mask", face_mask)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// New suns, point lights and ambient light.
struct Relight {
  /// X,Y,Z[,R,G,B]. Toward a distant light, and its colour [repeats]
  std::vector<Numbers> sun{};
  /// X,Y,Z[,R,G,B]. A point light's place, and its colour [repeats]
  std::vector<Numbers> point{};
  /// R,G,B. Light on what faces up [default: 0]
  Numbers ambient_sky{};
  /// R,G,B. On what faces sideways (default: halfway)
  Numbers ambient_horizon{};
  /// R,G,B. On what faces down [default: 0]
  Numbers ambient_ground{};
  /// Of all surfaces [0 to 1; default: 0.5]
  std::optional<double> roughness{};
  /// Of all surfaces [0 to 1; default: 0]
  std::optional<double> metallic{};
  /// Scales the highlights; 0 is Lambert alone [default: 1]
  std::optional<double> specular{};
  /// Puts the light in place of the render's
  bool replace{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"relight"}
        .with("sun", sun)
        .with("point", point)
        .with("ambient-sky", ambient_sky)
        .with("ambient-horizon", ambient_horizon)
        .with("ambient-ground", ambient_ground)
        .with("roughness", roughness)
        .with("metallic", metallic)
        .with("specular", specular)
        .with("replace", replace)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Shadows from a light's depth map, or contact shadows without one.
struct Shadow {
  /// The light's depth map; repeat for cascades, finest first [repeats]
  std::vector<std::string> map{};
  /// Toward the light (default: half a texel) [scene units]
  std::optional<double> bias{};
  /// At a grazing light (default: a texel) [scene units]
  std::optional<double> slope_bias{};
  /// Along the normal (default: half a texel) [scene units]
  std::optional<double> normal_bias{};
  /// The filter's radius [texels, 0 to 256; default: 1.5]
  std::optional<double> softness{};
  /// How dark the shadow is [0 to 1; default: 0.6]
  std::optional<double> strength{};
  /// R,G,B. What full shadow multiplies by [default: 0]
  Numbers color{};
  /// X,Y,Z. Without a map: toward the light
  Numbers light{};
  /// Without a map: the ray's length (default: half a metre) [scene units]
  std::optional<double> length{};
  /// Without a map: how deep things are taken to be (default: the length) [scene units]
  std::optional<double> thickness{};
  /// Writes its mask in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"shadow"}
        .with("map", map)
        .with("bias", bias)
        .with("slope-bias", slope_bias)
        .with("normal-bias", normal_bias)
        .with("softness", softness)
        .with("strength", strength)
        .with("color", color)
        .with("light", light)
        .with("length", length)
        .with("thickness", thickness)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A projector's shadow or slide.
struct Project {
  /// What is projected
  std::string image{};
  /// Its camera, as for --camera
  std::string projector{};
  enum class Mode { kShadow, kLight };
  /// Darkens by alpha, or lights by colour [default: shadow]
  std::optional<Mode> mode{};
  /// Scales the image [default: 0.8]
  std::optional<double> strength{};
  /// The width of its soft border [of the image, 0 to 0.5; default: 0.05]
  std::optional<double> fade{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"project"}
        .with("image", image)
        .with("projector", projector)
        .with("mode", mode, {"shadow", "light"})
        .with("strength", strength)
        .with("fade", fade)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// Ambient occlusion.
struct Ao {
  /// How far it looks (default: a metre) [scene units]
  std::optional<double> radius{};
  /// Scales the occlusion [0 to 100; default: 1]
  std::optional<double> strength{};
  /// Writes its mask in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"ao"}
        .with("radius", radius)
        .with("strength", strength)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

/// A new background: a sky box, or a painted sky.
struct Sky {
  /// A lat-long or cube map; or repeat it for six faces [repeats]
  std::vector<std::string> map{};
  /// Turns the sky about the up axis [degrees; default: 0]
  std::optional<double> rotate{};
  /// Sets the sun's place and the colours [0 to 24; default: 10]
  std::optional<double> hour{};
  /// R,G,B. Overhead (default: by the sun's height)
  Numbers zenith{};
  /// R,G,B. At the horizon (default: likewise)
  Numbers horizon{};
  /// X,Y,Z. Toward the sun (default: by the hour)
  Numbers sun{};
  /// Its diameter; 0 for no sun [degrees, 0 to 90; default: 2]
  std::optional<double> sun_size{};
  /// R,G,B. Its colour (default: by its height)
  Numbers sun_color{};
  /// X,Y,Z. Toward the moon (default: opposite the sun)
  Numbers moon{};
  /// Its diameter; 0 for no moon [degrees, 0 to 90; default: 2]
  std::optional<double> moon_size{};
  /// R,G,B. Its colour [default: 1.5,1.6,1.8]
  Numbers moon_color{};
  /// How much of the sky they cover [0 to 1; default: 0.45]
  std::optional<double> clouds{};
  /// X,Y,Z. How clouds drift, 1,000 metres up [scene units a second; default: 20,0,0]
  Numbers wind{};
  /// Picks another noise [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Does so by pixel; id=3,5 picks objects by their index
  std::string mask{};
  /// Flips the mask
  bool invert_mask{};

  operator EffectCall() const {
    return EffectCall{"sky"}
        .with("map", map)
        .with("rotate", rotate)
        .with("hour", hour)
        .with("zenith", zenith)
        .with("horizon", horizon)
        .with("sun", sun)
        .with("sun-size", sun_size)
        .with("sun-color", sun_color)
        .with("moon", moon)
        .with("moon-size", moon_size)
        .with("moon-color", moon_color)
        .with("clouds", clouds)
        .with("wind", wind)
        .with("seed", seed)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask);
  }
};

}  // namespace ssfx::fx
