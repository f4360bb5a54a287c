// What EXR does to a chunk before deflating it: even bytes first, then odd ones, each as its
// difference from the one before, plus 128. Sizes are even, as every sample's is.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ssfx {

/// `scratch` holds `size` + 1 bytes.
void apply_zip_predictor(const uint8_t* plain, uint8_t* scratch, uint8_t* predicted, size_t size);

/// Overwrites `predicted`.
void undo_zip_predictor(uint8_t* predicted, uint8_t* plain, size_t size);

}  // namespace ssfx
