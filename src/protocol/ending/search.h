#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/core/plan.h"

namespace dofsp {

/// What a scheme does on shares, as one node that follows the search sees it. The "best" items
/// are the eligible ones, less those that `prefer` has passed over.
class Steps {
 public:
  /// A helper is told whether to go on, and not the number.
  struct Count {
    std::uint64_t items;
    bool reaches_threshold;
  };

  virtual ~Steps() = default;

  /// Runs the question's circuit on a window.
  virtual void evaluate(Range ranks) = 0;
  /// Whether any of the best items has this bit of the key. If so, only those stay the best.
  virtual bool prefer(unsigned bit) = 0;
  /// For each cut of these levels, whether one of the best items comes before it.
  virtual std::vector<bool> test(Range levels, std::span<const std::uint64_t> cuts) = 0;
  /// The best items among these ranks, which are then no longer eligible. Nothing for a helper.
  virtual std::optional<BitVector> open(Range ranks) = 0;
  /// Whether the groups opened so far hold the `top` items that are wanted.
  virtual bool is_enough(const Outcome& so_far) = 0;
  virtual Count count() = 0;
};

/// Answers the plan's question, in any scheme. Every test follows from the result. A helper's
/// outcome has the groups' places, and no items. Throws `ProtocolError` if answers contradict.
Outcome search(const Plan& plan, Steps& steps);

inline constexpr const char* kMiscounted = "the items that were opened contradict their count";

/// A key as the question has it, from the bits that were preferred.
std::uint64_t key_from(const Plan& plan, std::uint64_t preferred);

}  // namespace dofsp
