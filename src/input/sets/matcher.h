#pragma once

#include <functional>
#include <string>
#include <vector>

#include "input/items/ranked_items.h"
#include "input/sets/rating.h"
#include "input/sets/slots.h"

namespace dofsp {

/// Turns a set's entries into bits, and gives the one message about those that the catalog lacks.
class Matcher {
 public:
  /// `describe` turns an entry's place into words such as "line 3".
  Matcher(const RankedItems& catalog, std::string source,
          std::function<std::string(std::size_t)> describe, const SetOptions& options);
  /// For the entries of a file, whose places are offsets.
  Matcher(const RankedItems& catalog, const Text& text, const SetOptions& options);

  /// Blank entries are ignored. One that is not accepted is matched all the same, and left out.
  void add(std::string_view entry, std::size_t place, Vote vote = {});
  /// For a row with a start and an end. False, with nothing added, unless they are a range of the
  /// catalog's slots.
  bool add_window(std::string_view start, std::string_view end, std::size_t place, Vote vote);
  /// Says that the entries come from under a header, so the first is none.
  void had_header() { may_start_with_header_ = false; }
  /// Throws `InputError` if entries were given and none matched, or on any miss when strict.
  Listing finish();

 private:
  struct Entry {
    std::string name;
    std::size_t place;
    Vote vote;
  };

  void flush();
  void take(std::uint32_t item, std::size_t place, Vote vote);
  void settle(std::uint32_t found, Entry entry);
  void miss(Entry entry);
  bool take_window(const Entry& entry);
  void settle_dates();
  void report_misses();

  const RankedItems& catalog_;
  std::string source_;
  std::function<std::string(std::size_t)> describe_;
  const SetOptions& options_;
  BitVector bits_;
  BitVector refused_;  // empty until an entry is not accepted
  std::vector<std::uint32_t> ratings_;
  NameList batch_;
  std::vector<std::pair<std::size_t, Vote>> places_;
  std::vector<std::uint32_t> found_;
  std::string scratch_;
  std::optional<std::size_t> first_place_;
  NameList missed_;
  std::vector<Entry> examples_;
  std::string cause_;
  bool may_start_with_header_ = true;
  bool has_dates_;
  bool has_slots_;
  std::optional<SlotFinder> slots_;       // made for the first range of times
  DateOrder shown_ = DateOrder::kDetect;  // by the first date that reads only one way
  std::vector<Entry> either_;             // dates that wait for that
};

}  // namespace dofsp
