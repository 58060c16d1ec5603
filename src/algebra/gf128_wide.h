#pragma once

#include "algebra/gf128.h"

/// The loops of gf128.h, two blocks at a time. Each returns how many blocks it did: none where the
/// processor lacks the instructions.
namespace dofsp {

std::size_t dot_wide(const std::uint8_t* data, const Block* factors, std::size_t count, Block& sum);
std::size_t multiply_each_wide(Block* values, const Block* factors, std::size_t count);
std::size_t add_multiples_wide(Block* sums, Block factor, const Block* values, std::size_t count);

}  // namespace dofsp
