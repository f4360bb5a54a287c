// Made by scripts/docs from the effects' declarations. Edit those, not this.
//
// One struct an effect, for `image.apply(fx::Fog{.density = 0.03})`. Members that are left out
// keep their defaults. docs/effects.md has the maths.
#pragma once

#include "ssfx/effect_call.h"

namespace ssfx::fx {

/// Softens the whole picture, with a Gaussian or a game engine's dual blur.
struct Blur {
  enum class Method { kGaussian, kDual };
  /// The kind of blur; --sigma picks gaussian, and --levels or --offset picks dual [default:
  /// gaussian]
  std::optional<Method> method{};
  /// The Gaussian blur's size, as its standard deviation [pixels, 0 to 2000; default: 2]
  std::optional<double> sigma{};
  /// The dual blur's size; each level doubles it [1 to 16; default: 3]
  std::optional<int> levels{};
  /// Widens the dual blur between levels, by spreading its samples [texels, 0 to 64; default: 1]
  std::optional<double> offset{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"blur"}
        .with("method", method, {"gaussian", "dual"})
        .with("sigma", sigma)
        .with("levels", levels)
        .with("offset", offset)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A glow around what is bright.
struct Bloom {
  /// The luma at which glow starts [default: 1]
  std::optional<double> threshold{};
  /// The glow's strength [default: 0.5]
  std::optional<double> intensity{};
  /// R,G,B. Tints the glow [default: 1]
  Numbers tint{};
  enum class Method { kDual, kGaussian };
  /// The kind of blur; --sigma picks gaussian, and --levels or --offset picks dual [default: dual]
  std::optional<Method> method{};
  /// The Gaussian blur's size, as its standard deviation [pixels, 0 to 2000; default: 2]
  std::optional<double> sigma{};
  /// The dual blur's size; each level doubles it [1 to 16; default: 3]
  std::optional<int> levels{};
  /// Widens the dual blur between levels, by spreading its samples [texels, 0 to 64; default: 1]
  std::optional<double> offset{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Lens flare from what is bright: streaks, ghosts and a halo.
struct Flare {
  /// The luma at which a pixel starts to flare [default: 1]
  std::optional<double> threshold{};
  /// The flare's strength [default: 0.5]
  std::optional<double> intensity{};
  /// R,G,B. Tints the flare [default: 1]
  Numbers tint{};
  /// How many rays each light has; 2 is an anamorphic streak [0 to 32; default: 6]
  std::optional<int> streaks{};
  /// The first streak's direction, anticlockwise from the right (default: 0 for two, else 15)
  /// [degrees]
  std::optional<double> angle{};
  /// How long streaks are (default: 0.8 of the width, shared among them) [pixels]
  std::optional<double> length{};
  /// How many ghosts each light has [0 to 16; alone: 4]
  std::optional<double> ghosts{};
  /// The halo's strength [alone: 1]
  std::optional<double> halo{};
  /// How far the colours part [0 to 1; default: 0.3]
  std::optional<double> dispersion{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"flare"}
        .with("threshold", threshold)
        .with("intensity", intensity)
        .with("tint", tint)
        .with("streaks", streaks)
        .with("angle", angle)
        .with("length", length)
        .with("ghosts", ghosts)
        .with("halo", halo)
        .with("dispersion", dispersion)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Contrast-adaptive sharpening, which leaves no halo around highlights.
struct Sharpen {
  /// How strongly it sharpens [0 to 10; default: 1]
  std::optional<double> amount{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"sharpen"}
        .with("amount", amount)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Brings scene light into a display's range.
struct Tonemap {
  enum class Curve { kAces, kGt, kAcesHill, kAgx, kNeutral, kReinhard };
  /// The tone curve [default: aces]
  std::optional<Curve> curve{};
  /// Brightens the picture before the curve [stops, -40 to 40; default: 0]
  std::optional<double> exposure{};
  /// The display's brightest value, for the gt curve [default: 1]
  std::optional<double> peak{};
  /// The slope of the gt curve's straight section [0.01 to 100; default: 1]
  std::optional<double> contrast{};
  /// Where the gt curve's straight section starts [default: 0.22]
  std::optional<double> linear_start{};
  /// The length of the gt curve's straight section, as a share of the range above its start [0 to
  /// 1; default: 0.4]
  std::optional<double> linear_length{};
  /// Darkens the shadows of the gt curve [0.01 to 100; default: 1.33]
  std::optional<double> toe{};
  /// Lifts the black of the gt curve [0 to 1; default: 0]
  std::optional<double> pedestal{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Exposure, white balance, saturation, contrast and ASC CDL.
struct Grade {
  /// Brightens or darkens, as a camera's exposure does [stops, -40 to 40; default: 0]
  std::optional<double> exposure{};
  /// White balance: above 0 is warmer, below 0 cooler [stops, -4 to 4; default: 0]
  std::optional<double> temperature{};
  /// White balance: above 0 is more magenta, below 0 more green [stops, -4 to 4; default: 0]
  std::optional<double> tint{};
  /// Multiplies all channels alike [default: 1]
  std::optional<double> brightness{};
  /// Rotates all hues around the colour wheel [degrees; default: 0]
  std::optional<double> hue{};
  /// How strong the colours are; 0 is grey [0 to 100; default: 1]
  std::optional<double> saturation{};
  /// Contrast for scene-linear colour; the pivot's brightness stays [0 to 100; default: 1]
  std::optional<double> contrast{};
  /// The brightness that --contrast leaves as it is [default: 0.18]
  std::optional<double> pivot{};
  /// Contrast around 0.5, for use after tonemap [0 to 100; default: 1]
  std::optional<double> linear_contrast{};
  /// R,G,B. Raises black and keeps white [default: 0]
  Numbers lift{};
  /// R,G,B. Above 1, brightens the midtones [0.01 to 100; default: 1]
  Numbers gamma{};
  /// R,G,B. Multiplies each channel, which scales the highlights [default: 1]
  Numbers gain{};
  /// R,G,B. ASC CDL slope [default: 1]
  Numbers slope{};
  /// R,G,B. ASC CDL offset [default: 0]
  Numbers offset{};
  /// R,G,B. ASC CDL power [0.01 to 100; default: 1]
  Numbers power{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A look-up table, in any format that OpenColorIO reads.
struct Lut {
  /// The LUT file: .cube, .3dl, .spi1d, .clf, .cdl...
  std::string file{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"lut"}
        .with("file", file)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// An OpenColorIO view, such as Filmic or ACES.
struct Display {
  /// An OpenColorIO config: a file, blender, or a built-in one such as ocio://default (default:
  /// $OCIO)
  std::string config{};
  /// The config's display to encode for (default: its first)
  std::string display{};
  /// The view transform, such as Filmic (default: the display's first)
  std::string view{};
  /// The frame's colour space (default: scene_linear)
  std::string from{};
  /// One of the config's looks, such as 'High Contrast'
  std::string look{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"display"}
        .with("config", config)
        .with("display", display)
        .with("view", view)
        .with("from", from)
        .with("look", look)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Darkens toward the corners.
struct Vignette {
  /// How dark the corners get [0 to 1; default: 0.5]
  std::optional<double> amount{};
  /// X,Y. The point that stays brightest [0..1 of the picture, or X,Ypx; default: 0.5,0.5]
  Numbers center{};
  /// Where darkening starts: 0 is the centre, 1 a corner [half diagonals, 0 to 10; default: 0.3]
  std::optional<double> radius{};
  /// The width of the falloff, in the units of --radius [half diagonals, 0.001 to 10; default: 0.7]
  std::optional<double> softness{};
  /// R,G,B. What the corners turn to [default: 0]
  Numbers color{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"vignette"}
        .with("amount", amount)
        .with("center", center)
        .with("radius", radius)
        .with("softness", softness)
        .with("color", color)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Film grain, new on every frame.
struct Grain {
  /// The grain's strength, as a share of the colour [0 to 1; default: 0.08]
  std::optional<double> amount{};
  /// The width of a grain [pixels, 1 to 64; default: 1]
  std::optional<double> size{};
  /// How colourful the grain is; 0 is monochrome [0 to 1; default: 0.3]
  std::optional<double> saturation{};
  /// Picks a different random pattern [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"grain"}
        .with("amount", amount)
        .with("size", size)
        .with("saturation", saturation)
        .with("seed", seed)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Shows a render pass as the picture, to check it.
struct Show {
  enum class What { kDepth, kNormal, kPosition, kMotion, kId, kAlpha };
  /// The render pass to show [default: depth]
  std::optional<What> what{};
  /// Writes the pass's real values, not scaled for viewing
  bool raw{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"show"}
        .with("what", what, {"depth", "normal", "position", "motion", "id", "alpha"})
        .with("raw", raw)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Lines where luma, colour, depth or normals change.
struct Edges {
  enum class Operator { kSobel, kRoberts };
  /// The edge detector [default: sobel]
  std::optional<Operator> operator_{};
  /// luma|color|depth|normal|object. The pass to find edges in (default: depth and normal, else
  /// luma)
  std::string source{};
  /// The least change that draws a line (default: one that suits each source)
  std::optional<double> threshold{};
  /// The line's width [pixels, 0 to 64; default: 1]
  std::optional<double> width{};
  /// R,G,B. The line's colour [default: 0]
  Numbers color{};
  /// Writes the edge strength in place of the picture
  bool gradient{};
  /// Writes the effect's matte in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A cartoon outline around each object.
struct Outline {
  /// The line's width [pixels, 0 to 100; default: 2]
  std::optional<double> width{};
  /// R,G,B. The line's colour [default: 0]
  Numbers color{};
  /// Thins the line as things recede
  bool scale_with_distance{};
  /// With --scale-with-distance, the depth at which the line is --width wide (default: 5 metres)
  /// [scene units]
  std::optional<double> distance{};
  /// Writes the effect's matte in place of the picture
  bool only{};
  enum class Source { kDepth, kObject };
  /// Draws at steps in depth, or around each Cryptomatte object [default: depth]
  std::optional<Source> source{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"outline"}
        .with("width", width)
        .with("color", color)
        .with("scale-with-distance", scale_with_distance)
        .with("distance", distance)
        .with("only", only)
        .with("source", source, {"depth", "object"})
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Smooths the jagged edges of a frame that has one sample a pixel.
struct Antialias {
  /// The least contrast that counts as an edge [0 to 1; default: 0.03]
  std::optional<double> threshold{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"antialias"}
        .with("threshold", threshold)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A ring of waves that runs outward.
struct Ripple {
  /// X,Y. The point that the ripple starts from [0..1 of the picture, or X,Ypx; default: 0.5,0.5]
  Numbers center{};
  /// The time since the ripple started (default: the frame's time) [seconds]
  std::optional<double> time{};
  /// How far the waves move pixels [-100 to 100; default: 0.1]
  std::optional<double> amplitude{};
  /// How closely the waves follow each other [radians a second; default: 20]
  std::optional<double> frequency{};
  /// How fast the ring grows [picture heights a second; default: 0.5]
  std::optional<double> speed{};
  /// Half the width of the ring [picture heights; default: 0.2]
  std::optional<double> width{};
  /// The distance at which the ripple has faded out [picture heights; default: 1]
  std::optional<double> reach{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// An offset map, heat haze, lens distortion and colour fringes.
struct Distort {
  /// A displacement map, with x and y offsets in pixels in its first two channels
  std::string map{};
  /// The map's value for no offset: 0.5 in a PNG [default: 0]
  std::optional<double> map_zero{};
  /// How far rising heat haze moves pixels [pixels, 0 to 1000; alone: 3]
  std::optional<double> noise{};
  /// The size of the heat haze's ripples [pixels; default: 24]
  std::optional<double> scale{};
  /// Bulges the picture; below 0, pinches it [-1 to 10; alone: 0.1]
  std::optional<double> barrel{};
  /// Chromatic aberration: how far red parts from green at a corner [pixels, -100 to 100; alone: 2]
  std::optional<double> fringe{};
  /// Scales all the distortions together [default: 1]
  std::optional<double> amount{};
  /// Picks a different random pattern [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Depth of field, through a lens that sees around edges.
struct Dof {
  /// The focus distance [scene units]
  std::optional<double> focus{};
  /// X,Y. Focuses on the surface at this point of the picture [0..1 of the picture, or X,Ypx;
  /// default: 0.5,0.5]
  Numbers focus_at{};
  /// The f-number; lower blurs more [default: 2.8]
  std::optional<double> fstop{};
  /// The lens's focal length (default: the camera's, else 50) [mm]
  std::optional<double> focal_length{};
  /// The film back's width, if the camera's metadata has none [mm; default: 36]
  std::optional<double> sensor_width{};
  /// Sets the blur without a lens: its radius on the far background [pixels]
  std::optional<double> size{};
  /// The number of aperture blades, which shapes the bokeh; 0 is round [0 to 64; default: 0]
  std::optional<int> blades{};
  /// Rotates the bokeh shape [degrees; default: 0]
  std::optional<double> rotation{};
  /// Limits the blur's radius [pixels, 0 to 1000; default: 256]
  std::optional<double> max_radius{};
  enum class Method { kLens, kBlend };
  /// lens is physically right; blend is a quick preview [default: lens]
  std::optional<Method> method{};
  /// Shows the focus in place of the blur: green is sharp, orange near, blue far
  bool show_focus{};
  /// Focuses on the median depth of this matte, such as object=NAME
  std::string focus_on{};
  /// Eases the focus over this many frames, and holds it while something crosses [frames, 0 to 240;
  /// default: 0]
  std::optional<int> focus_smooth{};
  /// An image of the aperture, which highlights take the shape of
  std::string bokeh{};
  /// Makes highlights this many times taller than wide, as an anamorphic lens does [0.25 to 4;
  /// default: 1]
  std::optional<double> squeeze{};
  /// Narrows highlights toward the corners, by this share of their width [0 to 0.9; alone: 0.5]
  std::optional<double> cat_eye{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("focus-on", focus_on)
        .with("focus-smooth", focus_smooth)
        .with("bokeh", bokeh)
        .with("squeeze", squeeze)
        .with("cat-eye", cat_eye)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Motion blur, from the motion pass or from the camera's move.
struct MotionBlur {
  /// How long the shutter is open, centred on the frame; 0.5 is 180 degrees [frames, 0 to 100;
  /// default: 0.5]
  std::optional<double> shutter{};
  enum class Source { kVectors, kCamera };
  /// Takes motion from the vector pass, or from the camera's move [default: vectors]
  std::optional<Source> source{};
  /// The camera one frame earlier, as for --camera
  std::string previous_camera{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"motion-blur"}
        .with("shutter", shutter)
        .with("source", source, {"vectors", "camera"})
        .with("previous-camera", previous_camera)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Averages each group of frames into one, for sub-frame motion blur or less noise.
struct Accumulate {
  /// How many frames become one [default: 4]
  std::optional<int> count{};

  operator EffectCall() const { return EffectCall{"accumulate"}.with("count", count); }
};

/// Ghost trails, in which earlier frames fade out slowly.
struct Trail {
  /// How much of the previous result stays [0 to 1; default: 0.6]
  std::optional<double> persistence{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"trail"}
        .with("persistence", persistence)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Fog by distance or height.
struct Fog {
  enum class Mode { kExp, kExp2, kLinear, kHeight, kGround };
  /// How the fog builds up: with distance, or near the ground [default: exp]
  std::optional<Mode> mode{};
  /// How thick the fog is, in the modes exp, exp2 and ground [per scene unit; default: 0.05]
  std::optional<double> density{};
  /// R,G,B. The fog's colour [default: 0.34,0.41,0.52]
  Numbers color{};
  /// The distance at which the fog starts [scene units; default: 0]
  std::optional<double> start{};
  /// The distance at which linear fog hides everything [scene units; default: 40]
  std::optional<double> end{};
  /// The height at which height or ground fog is thickest [scene units; default: 0]
  std::optional<double> bottom{};
  /// The height at which height fog ends [scene units; default: 1.5]
  std::optional<double> top{};
  /// How fast ground fog thins upward [per scene unit; default: 1]
  std::optional<double> falloff{};
  /// How much of the fog the background gets [0 to 1; default: 1]
  std::optional<double> sky{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A cloud of smoke in the world.
struct Smoke {
  /// X,Y,Z,R. A sphere's centre and radius (default: 1.5 metres, just above the origin) [scene
  /// units]
  Numbers sphere{};
  /// X0,Y0,Z0,X1,Y1,Z1. Fills a box in place of a sphere, given by two opposite corners [scene
  /// units]
  Numbers box{};
  /// How thick the smoke is [per scene unit; default: 1.5]
  std::optional<double> density{};
  /// R,G,B. The smoke's colour where it is lit [default: 0.65]
  Numbers color{};
  /// How much the smoke billows; 0 is even [0 to 1; default: 1]
  std::optional<double> noise{};
  /// The size of a billow (default: a sixth of the smoke's) [scene units]
  std::optional<double> scale{};
  /// X,Y,Z. How billows drift (default: slowly upward) [scene units a second]
  Numbers wind{};
  /// X,Y,Z. The direction toward the light that shades the billows
  Numbers light{};
  /// Covers transparent pixels too, raising alpha
  bool spill{};
  /// Picks a different random pattern [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Rays of light through the air.
struct Shafts {
  /// X,Y,Z. The direction toward the light
  Numbers light{};
  /// X,Y. The light's place in the picture, in place of --light (default: top centre) [0..1 of the
  /// picture, or X,Ypx]
  Numbers at{};
  /// A shadow map from the light, for true volumetric rays; repeat for cascades, finest first
  /// [repeats]
  std::vector<std::string> map{};
  /// The rays' strength [default: 0.5]
  std::optional<double> intensity{};
  /// R,G,B. The rays' colour [default: 1,0.85,0.6]
  Numbers color{};
  /// How thick the air is [per scene unit; default: 0.08]
  std::optional<double> density{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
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
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"scan"}
        .with("depth", depth)
        .with("width", width)
        .with("color", color)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Water up to a level.
struct Flood {
  /// The water's height [scene units; default: 0.4]
  std::optional<double> level{};
  /// R,G,B. The water's colour [default: 0.02,0.16,0.24]
  Numbers color{};
  /// How much the water hides, however shallow it is [0 to 1; default: 0.6]
  std::optional<double> opacity{};
  /// How fast deeper water hides more [per scene unit; default: 0]
  std::optional<double> absorption{};
  /// Mirrors the scene in the water; 1 is physical [0 to 50; alone: 1]
  std::optional<double> reflect{};
  /// Ripples the surface; 1 is a light breeze [0 to 10; alone: 1]
  std::optional<double> waves{};
  /// The length of the longest waves [scene units; default: 0.8]
  std::optional<double> wavelength{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"flood"}
        .with("level", level)
        .with("color", color)
        .with("opacity", opacity)
        .with("absorption", absorption)
        .with("reflect", reflect)
        .with("waves", waves)
        .with("wavelength", wavelength)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Composites another render into the frame by depth (a Z-merge).
struct Merge {
  /// The render to add, with a depth pass; LAYER picks one of its view layers
  std::string with{};
  /// Fades the element over this distance before it meets a surface [scene units; default: 0]
  std::optional<double> soft{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"merge"}
        .with("with", with)
        .with("soft", soft)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A line of colour where another surface cuts the scene.
struct Intersect {
  /// A render of the other surface, with a depth pass
  std::string with{};
  /// X,Y,Z,R. A sphere's centre and radius (default: 1.5 metres, just above the origin) [scene
  /// units]
  Numbers sphere{};
  /// The line's width, in depth [scene units; default: 0.5]
  std::optional<double> width{};
  /// R,G,B. The line's colour [default: 2,0.9,0.15]
  Numbers color{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"intersect"}
        .with("with", with)
        .with("sphere", sphere)
        .with("width", width)
        .with("color", color)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A see-through shell that glows at its rim and where it meets the scene.
struct ForceField {
  /// A render of the other surface, with a depth pass
  std::string with{};
  /// X,Y,Z,R. A sphere's centre and radius (default: 1.5 metres, just above the origin) [scene
  /// units]
  Numbers sphere{};
  /// R,G,B. The glow's colour [default: 0.15,0.9,2]
  Numbers color{};
  /// Higher gives a thinner rim [0.01 to 100; default: 2]
  std::optional<double> rim_power{};
  /// The width of the glow where the shell meets the scene [scene units; default: 0.6]
  std::optional<double> width{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"force-field"}
        .with("with", with)
        .with("sphere", sphere)
        .with("color", color)
        .with("rim-power", rim_power)
        .with("width", width)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Light along the edges of things.
struct Rim {
  enum class Mode { kFresnel, kDepth };
  /// fresnel lights surfaces that turn away; depth draws a rim of even width [default: fresnel]
  std::optional<Mode> mode{};
  /// R,G,B. The light's colour [default: 0.25,0.32,0.4]
  Numbers color{};
  /// Higher gives a thinner rim, in fresnel mode [0.01 to 100; default: 4]
  std::optional<double> power{};
  /// The rim's width, in depth mode [pixels, 0 to 1000; default: 3]
  std::optional<double> width{};
  /// The step in depth that counts as an edge, in depth mode [scene units; default: 0.3]
  std::optional<double> threshold{};
  /// Writes the effect's matte in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Cel shading, from bands of shade to the whole anime look.
struct Toon {
  /// X,Y,Z. The direction toward the light (default: high, left, in front)
  Numbers light{};
  /// Where shade turns to light; higher gives more shade [0 to 1; default: 0.65]
  std::optional<double> threshold{};
  /// The number of tones, the lit one included [2 to 64; default: 2]
  std::optional<int> bands{};
  /// R,G,B. The tint of the deepest shade [default: 0.36,0.33,0.5]
  Numbers shadow_color{};
  /// A ramp image that tints the shade, in place of --shadow-color
  std::string ramp{};
  /// Uses the ramp's night half; 0 uses its day half [0 to 1; alone: 1]
  std::optional<double> night{};
  /// PLAIN,HAIR,METAL. The size of highlights on plain surfaces, hair and metal [0 to 1; default:
  /// 0.01,0.04,0.05]
  Numbers specular_size{};
  /// PLAIN,HAIR,METAL. The strength of highlights on plain surfaces, hair and metal [default:
  /// 0.3,0.25,1]
  Numbers specular_intensity{};
  /// An AOV that picks the material, forces shade and masks highlights
  std::string control{};
  /// A matcap (an image of a lit ball) for metal
  std::string matcap{};
  /// An emission pass, which is added to the result
  std::string emission{};
  /// The angle at which each point of a face falls into shade
  std::string face_map{};
  /// X,Y,Z. Where the face looks (default: at the camera)
  Numbers face_forward{};
  /// A matte of the face (default: everywhere)
  std::string face_mask{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// New suns, point lights and ambient light.
struct Relight {
  /// X,Y,Z[,R,G,B]. Adds a sun: the direction toward it, and its colour [repeats]
  std::vector<Numbers> sun{};
  /// X,Y,Z[,R,G,B]. Adds a point light: its position, and its colour [repeats]
  std::vector<Numbers> point{};
  /// R,G,B. Ambient light on surfaces that face up [default: 0]
  Numbers ambient_sky{};
  /// R,G,B. Ambient light on surfaces that face sideways (default: halfway)
  Numbers ambient_horizon{};
  /// R,G,B. Ambient light on surfaces that face down [default: 0]
  Numbers ambient_ground{};
  /// The roughness of all surfaces [0 to 1; default: 0.5]
  std::optional<double> roughness{};
  /// How metallic all surfaces are [0 to 1; default: 0]
  std::optional<double> metallic{};
  /// Scales the highlights; 0 is Lambert alone [default: 1]
  std::optional<double> specular{};
  /// Replaces the render's lighting, and does not add to it
  bool replace{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Shadows from a light's depth map, or contact shadows without one.
struct Shadow {
  /// The light's depth map; repeat for cascades, finest first [repeats]
  std::vector<std::string> map{};
  /// Moves surfaces toward the light, against shadow acne (default: half a texel) [scene units]
  std::optional<double> bias{};
  /// The bias where light grazes a surface (default: a texel) [scene units]
  std::optional<double> slope_bias{};
  /// Moves surfaces along their normals, against shadow acne (default: half a texel) [scene units]
  std::optional<double> normal_bias{};
  /// How soft the shadow's edge is [texels, 0 to 256; default: 1.5]
  std::optional<double> softness{};
  /// How dark the shadow is [0 to 1; default: 0.6]
  std::optional<double> strength{};
  /// R,G,B. The tint of full shadow [default: 0]
  Numbers color{};
  /// X,Y,Z. The direction toward the light, for contact shadows
  Numbers light{};
  /// The longest contact shadow (default: half a metre) [scene units]
  std::optional<double> length{};
  /// How thick objects are taken to be, for contact shadows (default: the length) [scene units]
  std::optional<double> thickness{};
  /// Writes the effect's matte in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Projects an image onto the scene, as a slide or a gobo.
struct Project {
  /// The image to project
  std::string image{};
  /// The projector's place and lens, as a camera file
  std::string projector{};
  enum class Mode { kShadow, kLight };
  /// shadow darkens by the image's alpha; light adds its colour [default: shadow]
  std::optional<Mode> mode{};
  /// How strong the projection is [default: 0.8]
  std::optional<double> strength{};
  /// The width of the image's soft border [of the image, 0 to 0.5; default: 0.05]
  std::optional<double> fade{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"project"}
        .with("image", image)
        .with("projector", projector)
        .with("mode", mode, {"shadow", "light"})
        .with("strength", strength)
        .with("fade", fade)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Ambient occlusion, which darkens creases and contacts.
struct Ao {
  /// How far away a surface can be and still occlude (default: a metre) [scene units]
  std::optional<double> radius{};
  /// How dark the occlusion is [0 to 100; default: 1]
  std::optional<double> strength{};
  /// Writes the effect's matte in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"ao"}
        .with("radius", radius)
        .with("strength", strength)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// One bounce of diffuse light, so that colours bleed onto what is near.
struct Bounce {
  /// How far light is gathered from [scene units; default: 20]
  std::optional<double> radius{};
  /// Scales the added light; 1 is physical [0 to 100; default: 1]
  std::optional<double> strength{};
  /// Rays for each pixel, rounded up to a power of two; 0 picks them by the frame's size [0 to
  /// 1024; default: 0]
  std::optional<int> rays{};
  /// Writes the added light in place of the picture
  bool only{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"bounce"}
        .with("radius", radius)
        .with("strength", strength)
        .with("rays", rays)
        .with("only", only)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Screen-space reflections, sharp or rough.
struct Reflect {
  /// How much a surface reflects when it is seen head-on [default: 0.04]
  std::string reflectance{};
  /// Blurs the reflection; 0 is a mirror [default: 0.1]
  std::string roughness{};
  /// A colour or a sky map, for rays that find nothing (default: the frame's background)
  std::string environment{};
  /// Rays for each pixel, rounded up to a power of two; 0 picks them by the frame's size [0 to
  /// 1024; default: 0]
  std::optional<int> rays{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"reflect"}
        .with("reflectance", reflectance)
        .with("roughness", roughness)
        .with("environment", environment)
        .with("rays", rays)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Light that spreads under a surface, as in skin, wax or marble.
struct Subsurface {
  /// R,G,B. How far each colour spreads (default: 5, 2 and 1 centimetres) [scene units]
  Numbers radius{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"subsurface"}
        .with("radius", radius)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A new background: a sky box, or a painted sky.
struct Sky {
  /// A lat-long or cube map; or repeat it for six faces [repeats]
  std::vector<std::string> map{};
  /// Rotates the sky about the up axis [degrees; default: 0]
  std::optional<double> rotate{};
  /// The time of day, which sets the sun's place and the colours [0 to 24; default: 10]
  std::optional<double> hour{};
  /// R,G,B. The sky's colour overhead (default: by the sun's height)
  Numbers zenith{};
  /// R,G,B. The sky's colour at the horizon (default: by the sun's height)
  Numbers horizon{};
  /// X,Y,Z. The direction toward the sun (default: by the hour)
  Numbers sun{};
  /// The sun's diameter; 0 for no sun [degrees, 0 to 90; default: 2]
  std::optional<double> sun_size{};
  /// R,G,B. The sun's colour (default: by its height)
  Numbers sun_color{};
  /// X,Y,Z. The direction toward the moon (default: opposite the sun)
  Numbers moon{};
  /// The moon's diameter; 0 for no moon [degrees, 0 to 90; default: 2]
  std::optional<double> moon_size{};
  /// R,G,B. The moon's colour [default: 1.5,1.6,1.8]
  Numbers moon_color{};
  /// How much of the sky clouds cover [0 to 1; default: 0.45]
  std::optional<double> clouds{};
  /// X,Y,Z. How clouds drift, 1,000 metres up [scene units a second; default: 20,0,0]
  Numbers wind{};
  /// Picks a different random pattern [default: 0]
  std::optional<int> seed{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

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
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A painted look, with brush strokes that follow the picture's edges.
struct Kuwahara {
  /// The size of the brush [pixels, 0 to 64; default: 6]
  std::optional<double> radius{};
  /// How hard the edges between strokes are [0 to 16; default: 8]
  std::optional<double> sharpness{};
  /// How far strokes stretch along edges; 0 is a round brush [0 to 4; default: 1]
  std::optional<double> anisotropy{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"kuwahara"}
        .with("radius", radius)
        .with("sharpness", sharpness)
        .with("anisotropy", anisotropy)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A mosaic of square blocks.
struct Pixelate {
  /// The width of a block [pixels; default: 8]
  std::optional<int> size{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"pixelate"}
        .with("size", size)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// A few flat levels in each channel, with dither if wanted.
struct Posterize {
  /// How many values each channel may have [2 to 1024; default: 6]
  std::optional<int> levels{};
  enum class Dither { kNone, kOrdered, kBlueNoise };
  /// The pattern that mixes two levels [default: none]
  std::optional<Dither> dither{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"posterize"}
        .with("levels", levels)
        .with("dither", dither, {"none", "ordered", "blue-noise"})
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

/// Scales the frame to a new size, with square pixels.
struct Resize {
  /// The new width [pixels]
  std::optional<double> width{};
  /// The new height [pixels]
  std::optional<double> height{};
  /// Multiplies the size; 0.5 halves it [default: 1]
  std::optional<double> scale{};
  enum class Mode { kFit, kFill, kStretch };
  /// For a size of another shape: add clear bars, crop, or distort [default: fit]
  std::optional<Mode> mode{};

  operator EffectCall() const {
    return EffectCall{"resize"}
        .with("width", width)
        .with("height", height)
        .with("scale", scale)
        .with("mode", mode, {"fit", "fill", "stretch"});
  }
};

/// Shrinks the frame by a whole factor, averaging each block of pixels.
struct Downsample {
  /// The side of a block, in pixels [1 to 1024; default: 2]
  std::optional<int> factor{};

  operator EffectCall() const { return EffectCall{"downsample"}.with("factor", factor); }
};

/// Cuts the frame down to a box, to an aspect ratio, or to what it holds.
struct Crop {
  /// X,Y,W,H. The left, top, width and height to keep [pixels]
  Numbers box{};
  /// Keeps the largest centred box of this shape, such as 2.39 or 16:9
  std::string aspect{};
  /// Keeps the data window, less any border that is clear
  bool to_data{};

  operator EffectCall() const {
    return EffectCall{"crop"}.with("box", box).with("aspect", aspect).with("to-data", to_data);
  }
};

/// Lays the frame over a colour or a plate, so that it is opaque.
struct Flatten {
  /// R,G,B. The background's colour [default: 0]
  Numbers color{};
  /// A picture or a sequence to use as the background
  std::string over{};
  /// Blends the result with the input [0 to 1; default: 1]
  std::optional<double> mix{};
  /// Applies the effect only where this matte is white: a pass, a file, object=NAME, id=3,5 or
  /// depth=2,6
  std::string mask{};
  /// Applies the effect where the mask is black instead
  bool invert_mask{};
  /// Picks what the effect acts on, as --mask does, but lets the result spill past it
  std::string select{};

  operator EffectCall() const {
    return EffectCall{"flatten"}
        .with("color", color)
        .with("over", over)
        .with("mix", mix)
        .with("mask", mask)
        .with("invert-mask", invert_mask)
        .with("select", select);
  }
};

}  // namespace ssfx::fx
