#include "dofsp/dofsp.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

TEST(Api, SolvesIntersectsAndCounts) {
  const Catalog catalog = Catalog::of(Words{"a", "b", "c", "d"}, Words{"3", "2.50", "1", "2.5"});
  const std::vector sets = {catalog.set_of(Words{"a", "b", "d"}), catalog.set_of_bits({0b1111})};
  const Result best = solve(catalog, sets);
  EXPECT_EQ(best.status, Status::kOptimal);
  EXPECT_THAT(best.items, ElementsAre(1, 3));
  EXPECT_EQ(best.score, "2.50");
  EXPECT_THAT(intersect(catalog, sets).items, ElementsAre(0, 1, 3));
  EXPECT_EQ(intersect(catalog, sets, {}, 4).status, Status::kBelowThreshold);
  EXPECT_EQ(count(catalog, sets, {.leader = 1}).count, 3U);
}

TEST(Api, ScoredCatalogsRankDoubles) {
  const Catalog catalog = Catalog::scored(std::vector{-1.5, 0.0, -0.0, 7.0}, Goal::kMaximize);
  const std::vector sets(2, catalog.set_of(Words{"0", "1", "2"}));
  EXPECT_THAT(solve(catalog, sets).items, ElementsAre(1, 2));
}

TEST(Api, RefusesMisuseAndWhatIsPastTheLimits) {
  EXPECT_EQ(Catalog::ranked(1ULL << 31).name(1 << 30), "1073741824");
  EXPECT_THAT(error_of([] { Catalog::ranked((1ULL << 31) + 1); }), HasSubstr("limit"));
  const Catalog catalog = Catalog::ranked(3);
  const Set set = catalog.set_of_bits({~0ULL});
  EXPECT_EQ(set.size(), 3U);
  EXPECT_THAT(error_of([&] { solve(catalog, std::vector(1, set)); }), HasSubstr("at least 2"));
  EXPECT_THAT(error_of([&] { solve(catalog, std::vector(1025, set)); }), HasSubstr("limit"));
  EXPECT_THAT(error_of([&] { solve(Catalog::ranked(3), std::vector(2, set)); }),
              HasSubstr("another catalog"));
  EXPECT_THAT(error_of([&] { return catalog.set_of_bits({1, 2}); }), HasSubstr("words"));
}

}  // namespace
}  // namespace dofsp::test
