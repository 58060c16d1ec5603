#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace dofsp {

enum class Status { kOptimal, kFound, kInfeasible, kBelowThreshold };

/// What a run sent, counted on its messages.
struct Cost {
  std::uint64_t rounds = 0;  ///< The leader's waits for answers.
  std::uint64_t bytes = 0;
  /// The q of F_q under `Scheme::kPaper` and `Scheme::kNaive`. Otherwise it and the rest are 0.
  std::uint64_t field = 0;
  std::uint64_t symbols = 0;           ///< Between all nodes.
  std::uint64_t upload_symbols = 0;    ///< From the leader.
  std::uint64_t download_symbols = 0;  ///< To the leader.
};

struct Result {
  Status status = Status::kInfeasible;
  std::vector<std::uint64_t> items{};  ///< Catalog indices, ascending. See `Catalog::name`.
  std::uint64_t count = 0;
  std::string score{};  ///< The optimum's score in the catalog's own text, if it has scores.
  Cost cost{};
};

}  // namespace dofsp
