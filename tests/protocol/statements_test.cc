#include "protocol/scheme.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

std::string misread(Request request, const std::vector<Opening>& groups,
                    const std::vector<Bytes>& opened) {
  const Levels levels(8);
  const Plan plan = make_plan(Layout(Scheme::kTrio, Topology::kRing, {2, 2}, 2), levels, request);
  return error_of<ProtocolError>([&] { outcome_of(plan, groups, opened); });
}

// Two helpers cannot see that it is empty, and state it in good faith.
TEST(Statements, AForgedTestBehindHelpersIsCaughtByTheReader) {
  EXPECT_THAT(misread({}, {{{3, 4}}}, {"\1"}), Not(HasSubstr("no items")));
  EXPECT_THAT(misread({}, {{{3, 4}}}, {Bytes(1, '\0')}), HasSubstr("no items"));
}

TEST(Statements, OpeningsMustFitTheRun) {
  constexpr Request kCount{Operation::kCount}, kThreshold{Operation::kThreshold, 2};
  const auto misfit = HasSubstr("not those of the run's operation");
  EXPECT_THAT(misread({}, {}, {"\1"}), misfit);
  EXPECT_THAT(misread({}, {{{7, 9}}}, {"\1"}), misfit);
  EXPECT_THAT(misread(kCount, {}, {}), misfit);
  EXPECT_THAT(misread(kThreshold, {}, {"\3"}), misfit);
  EXPECT_THAT(misread({}, {{{3, 4}}}, {"\1\1"}), HasSubstr("wrong size"));
  EXPECT_THAT(misread(kCount, {}, {"\11"}), HasSubstr("more than the catalog holds"));
  EXPECT_THAT(misread(kThreshold, {}, {"\3", "\1"}), HasSubstr("contradict their count"));
}

}  // namespace
}  // namespace dofsp::test
