#pragma once

#include <chrono>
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

/// Items that tie.
struct Group {
  std::vector<std::uint64_t> items{};  ///< Catalog indices, ascending.
  std::string score{};
  std::string total{};
};

/// Names one party's submission.
struct Receipt {
  std::string party{};
  std::string id{};  ///< In hexadecimal. It tells nothing of the answer.
  /// When the ballot was made, or the shares came in. Zero if an older dofsp took them.
  std::chrono::sys_seconds time{};
};

struct Result {
  Status status = Status::kInfeasible;
  /// Catalog indices, ascending, or under `Question::top` best first. See `Catalog::name`.
  std::vector<std::uint64_t> items{};
  std::uint64_t count = 0;
  std::string score{};  ///< The optimum's score in the catalog's own text, if it has scores.
  Cost cost{};
  /// The best sum of ratings, or under `Preference::kMost` how many accept. Otherwise empty.
  std::string total{};
  std::vector<Group> ranking{};       ///< Under `Question::top`, best first.
  std::vector<std::string> absent{};  ///< The parties that a private run went ahead without.
  std::vector<Receipt> counted{};     ///< The submissions in it. None if an older dofsp led it.
};

}  // namespace dofsp
