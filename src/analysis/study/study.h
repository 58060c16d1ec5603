#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "local/runner.h"

/// P_eq: the chance that the paper's scheme, as published, costs as much as the naive one.
namespace dofsp::analysis {

enum class Setup { kTwoParty, kRing, kStar };
inline constexpr std::array<std::string_view, 3> kSetupNames = {"two-party", "ring", "star"};

/// Scores are uniform on `tau` values. The leader has `size` items, which on a ring are the whole
/// catalog, and `common` of them are common.
struct StudyCase {
  Setup setup{};
  unsigned size = 0;
  unsigned common = 0;
  unsigned tau = 0;
};

mpq_class exact_p_eq(const StudyCase& study);
/// What the paper's table for the ring prints. It leaves out which items take the better scores.
mpq_class printed_ring_p_eq(const StudyCase& study);

/// Runs the real schemes, with two replicas and with three parties on a ring or a star.
class Simulator {
 public:
  Simulator(const StudyCase& study, std::uint64_t seed);

  /// The symbols that a scheme sends, for these scores of the items.
  std::uint64_t symbols(Scheme scheme, const std::vector<unsigned>& scores);

 private:
  StudyCase study_;
  std::uint64_t seed_;
  std::array<AllCoins, 4> coins_;  // by scheme
};

struct StudyRow {
  StudyCase study;
  mpq_class p_eq;
  double simulated = 0;
  double low = 0;  ///< Wilson's 99.9% interval round `simulated`.
  double high = 0;
  double mean_symbols = 0;
  std::uint64_t naive_symbols = 0;
};

StudyRow run_study(const StudyCase& study, std::uint64_t trials, std::uint64_t seed);

/// P_eq against tau as an SVG image, with a line for each number of common items.
std::string plot_study(const std::vector<StudyRow>& rows);

}  // namespace dofsp::analysis
