#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "dofsp/options.h"
#include "problem/outcome.h"

/// The words for each choice, as users type them and as JSON and job files hold them.
namespace dofsp {

inline constexpr std::array<std::string_view, 6> kSchemeNames = {"sieve", "shares", "paper",
                                                                 "naive", "pair",   "trio"};
inline constexpr std::array<std::string_view, 2> kTopologyNames = {"ring", "star"};
inline constexpr std::array<std::string_view, 3> kDecimalMarkNames = {"detect", "point", "comma"};
inline constexpr std::array<std::string_view, 3> kMissingNames = {"last", "skip", "error"};
inline constexpr std::array<std::string_view, 4> kScoreKindNames = {"detect", "number", "date",
                                                                    "version"};
inline constexpr std::array<std::string_view, 3> kDateOrderNames = {"detect", "dmy", "mdy"};
inline constexpr std::array<std::string_view, 4> kOperationNames = {"solve", "intersect",
                                                                    "threshold", "count"};
inline constexpr std::array<std::string_view, 2> kRandomnessNames = {"seeded", "pads"};
inline constexpr std::array<std::string_view, 4> kStatusNames = {"optimal", "found", "infeasible",
                                                                 "below-threshold"};

inline std::string_view name_of(Scheme value) {
  return kSchemeNames.at(static_cast<std::size_t>(value));
}
inline std::string_view name_of(Topology value) {
  return kTopologyNames.at(static_cast<std::size_t>(value));
}
inline std::string_view name_of(DecimalMark value) {
  return kDecimalMarkNames.at(static_cast<std::size_t>(value));
}
inline std::string_view name_of(Operation value) {
  return kOperationNames.at(static_cast<std::size_t>(value));
}
inline std::string_view name_of(Status value) {
  return kStatusNames.at(static_cast<std::size_t>(value));
}

template <typename Enum, std::size_t kSize>
std::optional<Enum> from_name(const std::array<std::string_view, kSize>& names,
                              std::string_view name) {
  for (std::size_t i = 0; i < kSize; ++i) {
    if (names[i] == name) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

}  // namespace dofsp
