#include "dofsp/catalog.h"

#include <fmt/format.h>

#include <future>
#include <utility>

#include "algebra/bit_kernels.h"
#include "input/catalog/access.h"
#include "input/catalog/catalogs.h"
#include "input/catalog/files.h"
#include "input/sets/matcher.h"

namespace dofsp {
namespace {

std::string describe_index(std::size_t index) { return fmt::format("index {}", index); }

}  // namespace

Set::Set(std::shared_ptr<const RankedItems> items, std::shared_ptr<const BitVector> bits)
    : items_(std::move(items)), bits_(std::move(bits)) {}

std::uint64_t Set::size() const { return bits_->count(); }

Catalog::Catalog(std::shared_ptr<const RankedItems> items) : items_(std::move(items)) {}

Catalog Catalog::read(const std::string& path, const CatalogOptions& options) {
  return Catalog(table_catalog(catalog_text(read_bytes(path), options), options));
}

Catalog Catalog::read_model(const std::string& path, const Reporter& report) {
  return Catalog(model_catalog(read_text(path, report), report));
}

Catalog Catalog::model(const std::string& toml) {
  return Catalog(model_catalog(decode_text("model", toml)));
}

Catalog Catalog::of(std::span<const std::string> names, std::span<const std::string> scores,
                    Goal goal) {
  return Catalog(listed_catalog(names, scores, goal));
}

Catalog Catalog::scored(std::span<const double> scores, Goal goal) {
  return Catalog(scored_catalog(scores, goal));
}

Catalog Catalog::ranked(std::uint64_t size) { return Catalog(ranked_catalog(size)); }

std::uint64_t Catalog::size() const { return items_->size(); }

std::string Catalog::name(std::uint64_t index) const {
  if (index >= size()) {
    throw InputError(fmt::format("there is no item {}; give an index below {}", index, size()));
  }
  return items_->name(index);
}

Set Catalog::read_set(const std::string& path, const SetOptions& options) const {
  return Access::set(*this, dofsp::read_set(*items_, path, options), options);
}

Set Catalog::set_of(std::span<const std::string> names, const SetOptions& options) const {
  Matcher matcher(*items_, "the set", describe_index, options);
  for (std::size_t index = 0; index < names.size(); ++index) matcher.add(names[index], index);
  return Access::set(*this, finish_set(*items_, matcher.finish(), options), options);
}

Set Catalog::set_rated(std::span<const std::string> names, std::span<const std::string> ratings,
                       const SetOptions& options) const {
  if (names.size() != ratings.size() || options.except)
    throw InputError(
        "a rated set has one rating for each item that it accepts; give as many of each, and no "
        "`except`");
  SetOptions rated = options;
  rated.ratings.column = "ratings";
  RatingReader reader(rated);
  Matcher matcher(*items_, "the set", describe_index, rated);
  for (std::size_t index = 0; index < names.size(); ++index) {
    Vote vote;
    try {
      vote = reader.from_word_or_number(ratings[index]);
    } catch (const InputError& error) {
      throw InputError(fmt::format("the set, {}: {}", describe_index(index), error.what()));
    }
    matcher.add(names[index], index, vote);
  }
  return Access::set(*this, finish_set(*items_, matcher.finish(), rated), rated);
}

Set Catalog::set_where(const std::string& conditions, const SetOptions& options) const {
  const Text text = decode_text("conditions", conditions, options.report);
  return Access::set(*this, finish_set(*items_, {items_->satisfying(text, options)}, options));
}

Set Catalog::set_of_mask(std::span<const std::uint8_t> mask) const {
  if (mask.size() != size()) {
    throw InputError(fmt::format(
        "a mask has {} values, and the catalog {} items; give one for each", mask.size(), size()));
  }
  BitVector bits(size());
  // One core cannot read memory as fast as two.
  const std::size_t half = size() < (1 << 22) ? 0 : size() / 1024 * 512;
  std::future<void> first = std::async(half > 0 ? std::launch::async : std::launch::deferred,
                                       [&] { pack_bytes(bits.bytes(), mask.data(), half); });
  pack_bytes(bits.bytes() + half / 8, mask.data() + half, size() - half);
  first.get();
  return Access::set(*this, {items_->ranking().to_rank_order(std::move(bits))});
}

Set Catalog::set_of_bits(std::vector<std::uint64_t> words) const {
  if (words.size() != ceil_div(size(), 64)) {
    throw InputError(fmt::format("a set of {} items takes {} words, not {}; resize it", size(),
                                 ceil_div(size(), 64), words.size()));
  }
  return Access::set(*this, {items_->ranking().to_rank_order({std::move(words), size()})});
}

}  // namespace dofsp
