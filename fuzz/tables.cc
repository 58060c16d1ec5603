#include "input.h"
#include "input/catalog/catalogs.h"
#include "text/unicode.h"

// A catalog, a set and constraints. Only InputError may come of them.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp;
  fuzz::Input input(data, size);
  const std::string table = input.file();
  try {
    const std::string column = table.find("price") == std::string::npos ? "" : "price";
    const auto catalog = table_catalog(
        decode_text("catalog", table),
        {column, static_cast<Goal>(size % 2), table.starts_with("day") ? "day,time" : ""});
    for (std::uint64_t rank = 0; rank < catalog->size(); ++rank) {
      const std::uint64_t item = catalog->ranking().item_at(rank);
      fuzz::require(catalog->find_one(catalog->name(item)) == item);
      fuzz::require(!column.empty() || catalog->score(item).empty());
      fuzz::require(printable(catalog->name(item)).find_first_of("\n\x1b") == std::string::npos);
    }
    const std::string set = input.file();
    SetOptions options;
    if (set.find("rating") != std::string::npos) options.ratings = {"rating", "0:5:0.5"};
    fuzz::require(catalog->listed(decode_text("set", set), options).items.size() ==
                  catalog->size());
    if (!input.empty())
      fuzz::require(catalog->satisfying(decode_text("constraints", input.file()), {}).size() ==
                    catalog->size());
  } catch (const InputError& error) {
    fuzz::require(first_invalid_utf8(error.what()) == std::string::npos);
  }
  return 0;
}
