#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "algebra/large_buffer.h"

namespace dofsp {

inline constexpr std::uint32_t kNoItem = UINT32_MAX;

/// Many short strings, end to end.
class NameList {
 public:
  void reserve(std::size_t names, std::size_t bytes);
  /// Throws `InputError` past 4 GiB.
  void add(std::string_view name);
  void clear();
  [[nodiscard]] std::size_t size() const { return bounds_.size() - 1; }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return {text_.data() + bounds_[index], bounds_[index + 1] - bounds_[index]};
  }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::vector<std::uint32_t>& bounds() const { return bounds_; }

 private:
  std::string text_;
  std::vector<std::uint32_t> bounds_{0};
};

/// Finds names in a list. A large catalog misses the cache twice a lookup, so lookups come
/// in batches whose misses overlap, which a general hash map cannot do.
class NameIndex {
 public:
  /// A name's later position, and its first.
  using Repeat = std::pair<std::uint32_t, std::uint32_t>;

  NameIndex() = default;
  explicit NameIndex(NameList names);

  [[nodiscard]] const NameList& names() const { return names_; }
  /// In the order of the list.
  [[nodiscard]] const std::vector<Repeat>& repeats() const { return repeats_; }
  /// Each name's first position, or `kNoItem`.
  void find(const NameList& wanted, std::span<std::uint32_t> found) const;
  [[nodiscard]] std::uint32_t find(std::string_view name) const;

 private:
  struct Slot {
    std::uint32_t tag;  // never 0 in a used slot; its low byte is the length, up to 255
    std::uint32_t offset;
    std::uint32_t position;
  };

  [[nodiscard]] std::size_t home(std::uint64_t hash) const;
  /// The first slot from `slot` on that is free or has this hash's tag.
  [[nodiscard]] std::size_t candidate(std::size_t slot, std::uint64_t hash) const;
  [[nodiscard]] bool holds(const Slot& slot, std::string_view name) const;
  /// The slot that holds a name, or the free one where it would go.
  [[nodiscard]] std::size_t probe(std::string_view name, std::uint64_t hash) const;

  NameList names_;
  LargeBuffer<Slot> slots_;
  std::vector<Repeat> repeats_;
};

}  // namespace dofsp
