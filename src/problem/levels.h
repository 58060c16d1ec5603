#pragma once

#include <cstdint>
#include <vector>

namespace dofsp {

/// A half-open range of ranks or of levels.
struct Range {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - begin; }
  bool operator==(const Range&) const = default;
};

/// How the ranked items fall into levels of equal score: all that a protocol knows of a catalog.
class Levels {
 public:
  /// Every item is its own level.
  explicit Levels(std::uint64_t items = 0) : items_(items) {}
  /// `starts` holds each level's first rank, rising from 0.
  Levels(std::uint64_t items, std::vector<std::uint32_t> starts);

  [[nodiscard]] std::uint64_t items() const { return items_; }  // K
  [[nodiscard]] std::uint64_t count() const {
    return starts_.empty() ? items_ : starts_.size();
  }  // T
  [[nodiscard]] std::uint64_t largest() const { return largest_; }
  /// The first rank of a level; `items()` for the level after the last.
  [[nodiscard]] std::uint64_t start(std::uint64_t level) const {
    if (starts_.empty()) return level;
    return level < starts_.size() ? starts_[level] : items_;
  }
  [[nodiscard]] Range ranks(std::uint64_t level) const { return {start(level), start(level + 1)}; }
  [[nodiscard]] Range ranks(Range levels) const { return {start(levels.begin), start(levels.end)}; }
  [[nodiscard]] std::uint64_t level_of(std::uint64_t rank) const;
  /// Empty when every item is its own level.
  [[nodiscard]] const std::vector<std::uint32_t>& starts() const { return starts_; }

 private:
  std::uint64_t items_;
  std::uint64_t largest_ = 1;
  std::vector<std::uint32_t> starts_;
};

}  // namespace dofsp
