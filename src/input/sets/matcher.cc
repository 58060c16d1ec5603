#include "input/sets/matcher.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "input/items/spellings.h"
#include "input/sets/miss_causes.h"
#include "input/tables/margins.h"
#include "input/values/span.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

constexpr std::size_t kNamesAtOnce = 512;
constexpr std::size_t kExamples = 3;

// Takes off what people put round an entry of a list: a bullet, a box to tick, and a comment.
std::string_view without_markup(std::string_view name, bool& accepted) {
  for (const std::string_view bullet : {"- ", "* ", "• ", "+ "}) {
    if (name.starts_with(bullet)) name = trim(name.substr(bullet.size()));
  }
  for (const auto& [box, ticked] : {std::pair<std::string_view, bool>{"[x]", true},
                                    {"[X]", true},
                                    {"☑", true},
                                    {"☒", true},
                                    {"✅", true},
                                    {"✓", true},
                                    {"[ ]", false},
                                    {"[]", false},
                                    {"☐", false},
                                    {"❌", false}}) {
    if (!name.starts_with(box)) continue;
    name = trim(name.substr(box.size()));
    accepted = accepted && ticked;
  }
  return trim(name.substr(0, std::min(name.find(" # "), name.find("\t#"))));
}

bool names_dates(const RankedItems& catalog) {
  const std::string first = catalog.name(0);
  return catalog.item_columns().size() > 1 ? std::ranges::any_of(first, is_digit)
                                           : Span::parse(first, DateOrder::kDetect).has_value();
}

}  // namespace

Matcher::Matcher(const RankedItems& catalog, std::string source,
                 std::function<std::string(std::size_t)> describe, const SetOptions& options)
    : catalog_(catalog),
      source_(std::move(source)),
      describe_(std::move(describe)),
      options_(options),
      bits_(catalog.size()),
      ratings_(is_rated(options) ? catalog.size() : 0),
      has_dates_(names_dates(catalog)),
      has_slots_(has_slots(catalog)) {}

Matcher::Matcher(const RankedItems& catalog, const Text& text, const SetOptions& options)
    : Matcher(
          catalog, text.name,
          [&text](std::size_t offset) { return fmt::format("line {}", text.line_at(offset)); },
          options) {}

void Matcher::add(std::string_view entry, std::size_t place, Vote vote) {
  const std::string_view name = normalize(entry, scratch_);
  if (name.empty()) return;
  if (!ratings_.empty() && vote.accepted && !vote.steps) refuse_unrated(source_, options_);
  if (!first_place_) first_place_ = place;
  if (has_dates_ && shown_ == DateOrder::kDetect) shown_ = order_shown(name);
  batch_.add(name);
  places_.emplace_back(place, vote);
  if (places_.size() == kNamesAtOnce) flush();
}

void Matcher::flush() {
  found_.resize(batch_.size());
  catalog_.find(batch_, found_, options_.dates);
  for (std::size_t i = 0; i < found_.size(); ++i) {
    auto [place, vote] = places_[i];
    if (is_item(found_[i])) {
      take(found_[i], place, vote);
      continue;
    }
    const std::string_view bare = without_markup(batch_[i], vote.accepted);
    const bool marked_up = !bare.empty() && bare != batch_[i];
    settle(marked_up ? catalog_.find_one(bare, options_.dates) : found_[i],
           {std::string(marked_up ? bare : batch_[i]), place, vote});
  }
  batch_.clear();
  places_.clear();
}

void Matcher::take(std::uint32_t item, std::size_t place, Vote vote) {
  if (vote.accepted && vote.steps && std::exchange(ratings_[item], *vote.steps) != *vote.steps &&
      bits_.test(item)) {
    throw InputError(
        fmt::format("{}: the item at {} has two different ratings; keep one of its rows", source_,
                    describe_(place)));
  }
  if (!vote.accepted && refused_.size() == 0) refused_ = BitVector(bits_.size());
  (vote.accepted ? bits_ : refused_).set(item);
  if (refused_.size() > 0 && refused_.test(item) && bits_.test(item)) {
    throw InputError(
        fmt::format("{}: the item at {} is both accepted and refused; keep one of its rows",
                    source_, describe_(place)));
  }
}

void Matcher::settle(std::uint32_t found, Entry entry) {
  if (is_item(found)) return take(found, entry.place, entry.vote);
  if (found == kEitherDate) return either_.push_back(std::move(entry));
  if (take_window(entry)) return;
  // A ticked copy of the catalog has its row of totals too.
  if (!entry.vote.accepted && may_be_total(entry.name)) return;
  // The first few may be headings or remarks, and say less than those after them.
  if (cause_.empty() && missed_.size() < 10) cause_ = likely_cause(catalog_, entry.name);
  miss(std::move(entry));
}

void Matcher::miss(Entry entry) {
  missed_.add(entry.name);
  if (examples_.size() < kExamples && std::ranges::count(examples_, entry.name, &Entry::name) == 0)
    examples_.push_back(std::move(entry));
}

bool Matcher::add_window(std::string_view start, std::string_view end, std::size_t place,
                         Vote vote) {
  return take_window({fmt::format("{} to {}", trim(start), trim(end)), place, vote});
}

// A party is free for the slots inside a range, and a busy range rules out all that it touches.
bool Matcher::take_window(const Entry& entry) {
  const std::optional<Span> window =
      has_slots_
          ? window_in(entry.name, options_.dates == DateOrder::kDetect ? shown_ : options_.dates)
          : std::nullopt;
  if (!window) return false;
  try {
    if (!slots_) slots_.emplace(slots_of(catalog_));
  } catch (const InputError&) {
    return has_slots_ = false;  // Its start and end are something else.
  }
  const auto items = slots_->in(*window, !options_.except);
  if (!items) return false;
  for (const std::uint32_t item : *items) take(item, entry.place, entry.vote);
  if (items->empty() && entry.vote.accepted && !options_.except) {
    cause_ = "no whole slot lies in that time";
    miss(entry);
  }
  return true;
}

// With no date that shows the order, it is the one under which every date is an item.
void Matcher::settle_dates() {
  const auto all_match = [&](DateOrder order) {
    return std::ranges::all_of(
        either_, [&](const Entry& entry) { return is_item(catalog_.find_one(entry.name, order)); });
  };
  DateOrder order = shown_;
  if (order == DateOrder::kDetect) {
    const bool day_first = all_match(DateOrder::kDayFirst);
    if (day_first == all_match(DateOrder::kMonthFirst)) {
      throw InputError(
          fmt::format("{}: the date at {} could have its day or its month first; say which with "
                      "--dates dmy or --dates mdy",
                      source_, describe_(either_.front().place)));
    }
    order = day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
    tell(options_.report, Severity::kWarning,
         fmt::format("{}: reading dates with the {} first, since only that fits the catalog; to be "
                     "sure, give --dates",
                     source_, day_first ? "day" : "month"));
  }
  for (Entry& entry : std::exchange(either_, {})) {
    const std::uint32_t found = catalog_.find_one(entry.name, order);
    settle(found, std::move(entry));
  }
}

Listing Matcher::finish() {
  flush();
  if (!either_.empty()) settle_dates();
  if (!examples_.empty()) report_misses();
  return {std::move(bits_), std::move(ratings_)};
}

void Matcher::report_misses() {
  const bool some_match = bits_.count() + refused_.count() > 0;
  std::vector<std::string> shown;
  bool suggested = false;
  for (const Entry& example : examples_) {
    const std::string place = describe_(example.place);
    const std::optional<std::string> near = options_.quote_items && cause_.empty()
                                                ? nearest_item(catalog_, example.name)
                                                : std::nullopt;
    suggested = suggested || near;
    shown.push_back(!options_.quote_items
                        ? place
                        : fmt::format("{} ({}{})", quote(example.name), place,
                                      near ? fmt::format("; was {} meant?", quote(*near)) : ""));
  }
  if (cause_.empty() && !suggested && may_start_with_header_ && missed_.size() == 1 &&
      examples_.front().place == first_place_ && some_match)
    cause_ = "it is a header, which --set-column can name";
  const NameIndex distinct(std::move(missed_));
  const std::size_t count = distinct.names().size() - distinct.repeats().size();
  const std::string details =
      fmt::format("{}{}{}", fmt::join(shown, ", "), count > shown.size() ? ", ..." : "",
                  cause_.empty() ? "" : "; likely cause: " + cause_);
  if (!some_match) {
    throw InputError(
        fmt::format("{}: nothing in it matches the catalog, whose items look like {}: {}; check "
                    "the file, --item and --set-column",
                    source_, quote(catalog_.name(0)), details));
  }
  const std::string message =
      fmt::format("{}: {} not in the catalog{}: {}", source_,
                  count == 1 ? "1 item is" : fmt::format("{} items are", count),
                  options_.except ? ", and so rules nothing out" : "", details);
  if (options_.strict) throw InputError(message + "; correct the set, or drop --strict");
  tell(options_.report, Severity::kWarning, message);
}

}  // namespace dofsp
