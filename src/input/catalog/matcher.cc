#include "input/catalog/matcher.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "input/values/decimal.h"
#include "input/values/moment.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

constexpr std::size_t kNamesAtOnce = 512;
constexpr std::size_t kExamples = 3;

}  // namespace

Matcher::Matcher(const RankedItems& catalog, std::string source,
                 std::function<std::string(std::size_t)> describe, const SetOptions& options)
    : catalog_(catalog),
      source_(std::move(source)),
      describe_(std::move(describe)),
      options_(options),
      bits_(catalog.size()) {}

Matcher::Matcher(const RankedItems& catalog, const Text& text, const SetOptions& options)
    : Matcher(
          catalog, text.name,
          [&text](std::size_t offset) { return fmt::format("line {}", text.line_at(offset)); },
          options) {}

void Matcher::add(std::string_view entry, std::size_t place) {
  const std::string_view name = normalize(entry, scratch_);
  if (name.empty()) return;
  if (!first_place_) first_place_ = place;
  batch_.add(name);
  places_.push_back(place);
  if (places_.size() == kNamesAtOnce) flush();
}

void Matcher::flush() {
  found_.resize(batch_.size());
  catalog_.find(batch_, found_);
  for (std::size_t i = 0; i < found_.size(); ++i) {
    if (is_item(found_[i])) {
      bits_.set(found_[i]);
      continue;
    }
    missed_.add(batch_[i]);
    const auto same = [&](const Miss& miss) { return miss.name == batch_[i]; };
    if (examples_.size() < kExamples && std::ranges::none_of(examples_, same)) {
      examples_.push_back({std::string(batch_[i]), places_[i]});
    }
  }
  batch_.clear();
  places_.clear();
}

std::string Matcher::likely_cause(const Miss& miss) const {
  const std::string& name = miss.name;
  const auto known = [&](std::string_view other) { return is_item(catalog_.find_one(other)); };
  if (catalog_.find_one(name) == kManyItems)
    return "several items fit in other letter cases, so spell it exactly";
  for (std::size_t zeros = 1; zeros <= 12; ++zeros) {
    if (known(std::string(zeros, '0') + name))
      return "leading zeros were lost, so save the column as text";
  }
  if (name.front() == '0' &&
      known(name.substr(std::min(name.find_first_not_of('0'), name.size() - 1)))) {
    return "the catalog has lost its leading zeros, so save its column as text";
  }
  if (Decimal::parse(name) && (name.ends_with(".0") || name.find("E+") != name.npos)) {
    return "a spreadsheet turned codes into numbers, so save the column as text";
  }
  if (looks_like_date(name) || Moment::parse(name)) {
    return "a date was respelled; the catalog writes items like " + quote(catalog_.name(0));
  }
  if (name.find("Ã") != name.npos || name.find("\uFFFD") != name.npos) {
    return "the text was damaged by a change of encoding, so export it again as UTF-8";
  }
  if (same_name(name, catalog_.item_column()))
    return "the catalog's first line is its header, not an item";
  if (name.find_first_of("<>") != name.npos || name.find("≤") != name.npos ||
      name.find("≥") != name.npos) {
    return "these are conditions, whose file name must end in .constraints";
  }
  if (name.find_first_of(",;\t") != name.npos)
    return "a line holds several fields, so put one item on each";
  if (miss.place == first_place_ && missed_.size() == 1 && bits_.count() > 0) {
    return "it is a header, which --set-column can name";
  }
  return {};
}

BitVector Matcher::finish() {
  flush();
  if (examples_.empty()) return std::move(bits_);
  std::vector<std::string> shown;
  std::string cause;
  for (const Miss& miss : examples_) {
    const std::string place = describe_(miss.place);
    shown.push_back(options_.quote_items ? fmt::format("{} ({})", quote(miss.name), place) : place);
    if (cause.empty()) cause = likely_cause(miss);
  }
  const NameIndex distinct(std::move(missed_));
  const std::size_t count = distinct.names().size() - distinct.repeats().size();
  const std::string details =
      fmt::format("{}{}{}", fmt::join(shown, ", "), count > shown.size() ? ", ..." : "",
                  cause.empty() ? "" : "; likely cause: " + cause);
  if (bits_.count() == 0) {
    throw InputError(
        fmt::format("{}: nothing in it matches the catalog, whose items look like {}: {}; "
                    "check the file, --item and --set-column",
                    source_, quote(catalog_.name(0)), details));
  }
  const std::string message =
      fmt::format("{}: {} not in the catalog: {}", source_,
                  count == 1 ? "1 item is" : fmt::format("{} items are", count), details);
  if (options_.strict) throw InputError(message + "; correct the set, or drop --strict");
  tell(options_.report, Severity::kWarning, message);
  return std::move(bits_);
}

}  // namespace dofsp
