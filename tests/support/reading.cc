#include "support/reading.h"

#include <algorithm>

#include "dofsp/dofsp.h"
#include "input/catalog/catalogs.h"
#include "input/catalog/files.h"
#include "support/process.h"

namespace dofsp::test {

std::string order_of(const RankedItems& items) {
  std::string order;
  const Levels& levels = items.ranking().levels();
  for (std::uint64_t rank = 0; rank < items.size(); ++rank) {
    if (rank > 0) order += levels.level_of(rank) == levels.level_of(rank - 1) ? "=" : " ";
    order += items.name(items.ranking().item_at(rank));
  }
  return order;
}

std::string ranked(const std::string& content, const CatalogOptions& options) {
  try {
    return order_of(*table_catalog(catalog_text({"f", content}, options), options));
  } catch (const InputError& error) {
    return error.what();
  }
}

Reporter record_in(std::string& told) {
  return [&told](Severity severity, const std::string& message) {
    told += (severity == Severity::kWarning ? "warning: " : "note: ") + message + "\n";
  };
}

Read read_files(const std::string& catalog, const std::string& set, SetOptions options,
                const CatalogOptions& catalog_options, const std::string& set_name) {
  const Scratch files;
  Read read;
  options.report = record_in(read.told);
  try {
    const Catalog items = Catalog::read(files.write("catalog", catalog), catalog_options);
    const Set own = items.read_set(files.write(set_name, set), options);
    for (const std::uint64_t item : intersect(items, std::vector{own, own}).items)
      read.items += (read.items.empty() ? "" : "|") + items.name(item);
  } catch (const InputError& error) {
    read.items = error.what();
  }
  return read;
}

}  // namespace dofsp::test
