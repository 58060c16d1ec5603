#include "input/catalog/files.h"

#include <absl/strings/match.h>

#include <utility>

#include "input/sets/free_slots.h"
#include "input/sets/rating.h"
#include "input/workbooks/workbook.h"

namespace dofsp {
namespace {

Listing items_in(const RankedItems& catalog, Text file, bool conditions,
                 const SetOptions& options) {
  if (is_zip(file.content))
    return catalog.listed(read_workbook(file, options.sheet, true, options.report), options);
  // A calendar may fold a line inside a character, and its text is never read anyway.
  if (!is_calendar(file.content)) file = to_text(std::move(file), options.report);
  if (!is_calendar(file.content) && !conditions) return catalog.listed(file, options);
  if (is_rated(options)) refuse_unrated(file.name, options);
  if (!is_calendar(file.content)) return {catalog.satisfying(file, options)};
  if (options.except)
    throw InputError(file.name +
                     ": a calendar already lists what its party does not accept; give --set-except "
                     "only to other sets, with --set-for");
  return {free_slots(catalog, file, options)};
}

}  // namespace

Text catalog_text(Text bytes, const CatalogOptions& options) {
  if (is_zip(bytes.content)) return read_workbook(bytes, options.sheet, false, options.report);
  if (is_calendar(bytes.content))
    throw InputError(bytes.name +
                     ": a calendar is a set; for its catalog, make slots with `dofsp slots`");
  return to_text(std::move(bytes), options.report);
}

Listing read_set(const RankedItems& catalog, const std::string& path, const SetOptions& options) {
  if (is_rated(options) && options.except)
    throw InputError("a total needs the ratings of what a party accepts; drop --set-except");
  Text file = read_bytes(path);
  const std::string name = file.name;
  Listing set =
      items_in(catalog, std::move(file), absl::EndsWithIgnoreCase(path, ".constraints"), options);
  if (options.except && set.items.next_one(0) == catalog.size())
    tell(options.report, Severity::kWarning,
         name + ": it rules nothing out, so every item is accepted");
  set = finish_set(catalog, std::move(set), options);
  if (set.items.next_one(0) == catalog.size())
    tell(options.report, Severity::kWarning, name + ": the set is empty, so nothing can be common");
  return set;
}

Listing finish_set(const RankedItems& catalog, Listing listing, const SetOptions& options) {
  BitVector& items = listing.items;
  if (options.except) {
    for (std::size_t byte = 0; byte < items.byte_size(); ++byte) items.bytes()[byte] ^= 0xFF;
    clear_tail(items.bytes(), items.size());
  }
  Listing ranked{catalog.ranking().to_rank_order(std::move(items)), listing.ratings};
  for (std::uint64_t rank = 0; rank < ranked.ratings.size(); ++rank)
    ranked.ratings[rank] = listing.ratings[catalog.ranking().item_at(rank)];
  return ranked;
}

}  // namespace dofsp
