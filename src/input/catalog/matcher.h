#pragma once

#include <functional>
#include <string>
#include <vector>

#include "input/catalog/ranked_items.h"

namespace dofsp {

/// Turns a set's entries into bits, and gives the one message about those that the catalog lacks.
class Matcher {
 public:
  /// `describe` turns an entry's place into words such as "line 3".
  Matcher(const RankedItems& catalog, std::string source,
          std::function<std::string(std::size_t)> describe, const SetOptions& options);
  /// For the entries of a file, whose places are offsets.
  Matcher(const RankedItems& catalog, const Text& text, const SetOptions& options);

  /// Blank entries are ignored.
  void add(std::string_view entry, std::size_t place);
  /// Throws `InputError` if entries were given and none matched, or on any miss when strict.
  BitVector finish();

 private:
  struct Miss {
    std::string name;
    std::size_t place;
  };

  void flush();
  [[nodiscard]] std::string likely_cause(const Miss& miss) const;

  const RankedItems& catalog_;
  std::string source_;
  std::function<std::string(std::size_t)> describe_;
  const SetOptions& options_;
  BitVector bits_;
  NameList batch_;
  std::vector<std::size_t> places_;
  std::vector<std::uint32_t> found_;
  std::string scratch_;
  std::optional<std::size_t> first_place_;
  NameList missed_;
  std::vector<Miss> examples_;
};

}  // namespace dofsp
