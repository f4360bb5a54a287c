// look IN.exr OUT.exr GOLDEN.exr
#include <ssfx/ssfx.h>

#include <iostream>

int main(int count, char** paths) try {
  namespace fx = ssfx::fx;
  if (count != 4) return 2;
  ssfx::Image image = ssfx::Image::read(paths[1]);
  image.apply({fx::Fog{.density = 0.03, .color = {0.6, 0.65, 0.7}},
               fx::Dof{.focus = 6.2, .fstop = 0.5}, fx::Tonemap{.curve = fx::Tonemap::Curve::kGt}});
  image.write(paths[2]);
  const ssfx::Comparison result = image.compare_with(paths[3], {.tolerance = 0.001});
  std::cout << (result.passed ? "as expected" : result.message) << '\n';
  return result.passed ? 0 : 1;
} catch (const ssfx::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
