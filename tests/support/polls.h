#pragma once

#include <string>
#include <vector>

#include "support/jobs.h"

namespace dofsp::test {

/// A question with ranked sets to put it to.
struct Poll {
  Instance instance;
  Question question;
  std::vector<std::vector<std::int64_t>> hundredths{};  ///< Each party's rating of each rank.
  std::vector<std::size_t> absent{};

  /// Any question that the scheme can answer, on any scale.
  static Poll draw(Random& random, Scheme scheme, std::size_t parties, std::uint64_t items);

  [[nodiscard]] Plan plan(const Layout& layout, Request request = {}) const;
  [[nodiscard]] std::vector<BitVector> inputs() const;
  [[nodiscard]] Run run(const Plan& plan, std::uint64_t seed = 1,
                        const LocalOptions& options = {}) const;
  /// The answer in words, worked out an item at a time with no privacy and no circuit.
  [[nodiscard]] std::string plain(Request request = {}) const;
};

/// An outcome in those words.
std::string in_words(const Plan& plan, const Outcome& outcome);

}  // namespace dofsp::test
