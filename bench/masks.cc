#include <unistd.h>

#include "algebra/large_buffer.h"
#include "harness.h"

// The C++ side of masks.py, which passes its masks in a file.
namespace dofsp::bench {
namespace {

double solve_masks(std::uint64_t descriptor, std::uint64_t items, bool packs) {
  const Catalog catalog = Catalog::ranked(items);
  std::vector<LargeBuffer<std::uint8_t>> masks;
  for (std::uint64_t party = 0; party < 4; ++party) {
    require(pread(static_cast<int>(descriptor), masks.emplace_back(items).data(), items,
                  static_cast<off_t>(party * items)) == static_cast<ssize_t>(items));
  }
  const auto pack = [&] {
    std::vector<Set> sets;
    sets.reserve(masks.size());
    for (const auto& mask : masks) sets.push_back(catalog.set_of_mask({mask.data(), items}));
    return sets;
  };
  const std::vector<Set> packed = pack();
  return race({[&] { require(solve(catalog, packs ? pack() : packed).items == Words{items - 1}); }})
      .front();
}

const RegisterChild kMasks("masks", [](std::uint64_t descriptor, std::uint64_t items) {
  return solve_masks(descriptor, items, true);
});
const RegisterChild kPacked("packed", [](std::uint64_t descriptor, std::uint64_t items) {
  return solve_masks(descriptor, items, false);
});

}  // namespace
}  // namespace dofsp::bench
