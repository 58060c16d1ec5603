#include <fmt/format.h>

#include <numeric>

#include "dofsp/dofsp.h"
#include "input/models/rounding.h"
#include "problem/ranking.h"
#include "support/checks.h"
#include "support/jobs.h"

// These are large enough to be worked on in parts, side by side.
namespace dofsp::test {
namespace {

Catalog large_grid(const std::string& objective) {
  return Catalog::model(fmt::format(
      "minimize = '{}'\n[variables]\nx = {{ min = 1, max = 601 }}\ny = {{ min = 1, max = 499 }}",
      objective));
}

TEST(LargeModel, IsRankedAsOnePassWouldRankIt) {
  constexpr std::uint64_t kItems = 300'007;
  Random random(1);
  const auto close = [](std::uint64_t a, std::uint64_t b) {
    return nearly_equal(value_of(a), value_of(b));
  };
  // Scores are up to so many doubles apart: all equal, in chains of near ties, and mostly distinct.
  for (const std::uint64_t spread : {1UL, 3000UL, 500 * kItems, 1UL << 50}) {
    std::vector<std::uint64_t> keys(kItems), order(kItems);
    LargeBuffer<SortEntry> entries(kItems);
    for (std::uint64_t item = 0; item < kItems; ++item)
      entries[item] = {item, keys[item] = key_of(1.999) + random() % spread};
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::uint64_t item) { return keys[item]; });
    const Ranking ranking(std::move(entries), kItems, Goal::kMinimize, {.close = close});
    std::uint64_t level = 0;
    for (Range run; run.end < kItems; run.begin = run.end, ++level) {
      while (run.end < kItems && close(keys[order[run.begin]], keys[order[run.end]])) ++run.end;
      ASSERT_EQ(ranking.levels().ranks(level), run) << spread;
      std::sort(order.data() + run.begin, order.data() + run.end);
    }
    EXPECT_EQ(ranking.levels().count(), level);
    for (std::uint64_t rank = 0; rank < kItems; ++rank)
      ASSERT_EQ(ranking.item_at(rank), order[rank]) << spread;
  }
}

TEST(LargeModel, MeetsConditionsAtEveryPointAndWarnsOnce) {
  const Catalog catalog = large_grid("(x - 300)^2 + y");
  int warnings = 0;
  const Set set = catalog.set_where("mod(3*x + y, 7) / (y - 1) = 0",
                                    {.report = [&](Severity, const std::string&) { ++warnings; }});
  EXPECT_EQ(warnings, 1);
  std::vector<std::uint64_t> expected;
  for (std::uint64_t point = 0; point < catalog.size(); ++point) {
    const std::uint64_t x = point / 499 + 1, y = point % 499 + 1;
    if (y > 1 && (3 * x + y) % 7 == 0) expected.push_back(point);
  }
  EXPECT_EQ(intersect(catalog, std::vector(2, set)).items, expected);
}

TEST(LargeModel, NamesTheFirstPointThatFails) {
  EXPECT_THAT(error_of<InputError>([] { large_grid("1/(x - 290) + 1/(x - 302)"); }),
              HasSubstr("at x=290 y=1;"));
  EXPECT_THAT(error_of<InputError>([] { large_grid("1/(x - 600)"); }), HasSubstr("at x=600 y=1;"));
}

}  // namespace
}  // namespace dofsp::test
