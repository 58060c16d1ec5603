#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <utility>

#include "input/catalog/catalogs.h"
#include "input/items/named_items.h"
#include "input/sets/set_reader.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

class ListedCatalog final : public NamedItems {
 public:
  ListedCatalog(std::span<const std::string> names, std::span<const std::string> scores,
                Goal goal) {
    if (!scores.empty() && scores.size() != names.size()) {
      throw InputError(
          fmt::format("there are {} names and {} scores; give one score a name, or none",
                      names.size(), scores.size()));
    }
    const auto where = [](std::uint64_t row) { return fmt::format("index {}", row); };
    NameList rows;
    std::string scratch;
    for (const std::string& name : names) {
      if (trim(name).empty() || name.size() > kMaxFieldBytes) {
        throw InputError(where(rows.size()) +
                         ": a name must have 1 byte to 1 MiB of text; change it");
      }
      rows.add(normalize(name, scratch));
    }
    for (const std::string& score : scores) scores_.add(trim(score));
    const auto read_scores = [&]() -> std::unique_ptr<Reading> {
      if (scores.empty()) return nullptr;
      const Cells cells{"score", scores.size(), [this](std::uint64_t row) { return scores_[row]; },
                        where, DecimalMark::kPoint};
      const Survey survey = Survey::of(cells);
      if (survey.missing > 0)
        cells.fail(survey.first_missing, "is no value; give it one, or leave the item out");
      return read_column(cells, survey, {.order_only = true});
    };
    build(std::move(rows), read_scores, goal);
  }

  [[nodiscard]] std::string score(std::uint64_t item) const override {
    return scores_.size() == 0 ? "" : std::string(scores_[row_of(item)]);
  }

  [[nodiscard]] Listing listed(const Text& text, const SetOptions& options) const override {
    return read_listed(*this, text, options);
  }

 private:
  NameList scores_;
};

class NumberedCatalog final : public RankedItems {
 public:
  NumberedCatalog(Ranking ranking, std::span<const double> scores)
      : scores_(scores.begin(), scores.end()) {
    ranking_ = std::move(ranking);
  }

  [[nodiscard]] std::string name(std::uint64_t item) const override { return std::to_string(item); }
  [[nodiscard]] std::string score(std::uint64_t item) const override {
    return scores_.empty() ? "" : fmt::to_string(scores_[item]);
  }
  void find(const NameList& names, std::span<std::uint32_t> found,
            DateOrder /*dates*/) const override {
    for (std::size_t i = 0; i < names.size(); ++i) {
      std::uint32_t item = kNoItem;
      std::from_chars(names[i].begin(), names[i].end(), item);
      found[i] = item < size() && name(item) == names[i] ? item : kNoItem;
    }
  }

  [[nodiscard]] Listing listed(const Text& text, const SetOptions& options) const override {
    return read_listed(*this, text, options);
  }

 private:
  void hash_items(Hasher& hasher) const override { hasher.add("numbers"); }

  std::vector<double> scores_;
};

}  // namespace

std::shared_ptr<const RankedItems> listed_catalog(std::span<const std::string> names,
                                                  std::span<const std::string> scores, Goal goal) {
  return std::make_shared<ListedCatalog>(names, scores, goal);
}

std::shared_ptr<const RankedItems> scored_catalog(std::span<const double> scores, Goal goal) {
  check_item_count(scores.size());
  LargeBuffer<SortEntry> entries(scores.size());
  for (std::size_t item = 0; item < scores.size(); ++item) {
    if (std::isnan(scores[item])) {
      throw InputError(fmt::format("index {}: the score is not a number; give it a value", item));
    }
    entries[item] = {item, key_of(scores[item])};
  }
  return std::make_shared<NumberedCatalog>(Ranking(std::move(entries), scores.size(), goal, {}),
                                           scores);
}

std::shared_ptr<const RankedItems> ranked_catalog(std::uint64_t size) {
  check_item_count(size);
  return std::make_shared<NumberedCatalog>(Ranking(size), std::span<const double>());
}

}  // namespace dofsp
