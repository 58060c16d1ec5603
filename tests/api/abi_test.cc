#include "dofsp/net.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

// A program that was linked before a struct grew would misread it. If this fails, raise the
// project's minor version, and then change these.
TEST(Abi, TheSonameMovesWhenAStructGrows) {
  EXPECT_THAT(run({"--version"}).out, HasSubstr("dofsp 0.4."));
  if (sizeof(void*) != 8) GTEST_SKIP() << "the sizes are for 64 bits";
  // A binding fails to compile if a member is added where there was padding.
  [[maybe_unused]] const auto [a1, a2, a3, a4, a5, a6, a7, a8, a9, a10] = CatalogOptions{};
  [[maybe_unused]] const auto [b1, b2, b3, b4, b5, b6, b7, b8, b9] = SetOptions{};
  [[maybe_unused]] const auto [c1, c2, c3, c4, c5, c6, c7, c8, c9, c10] = Options{};
  EXPECT_THAT(
      (std::vector{sizeof(CatalogOptions), sizeof(SetOptions), sizeof(Options), sizeof(Result),
                   sizeof(Catalog), sizeof(Set), sizeof(Question), sizeof(Group)}),
      ElementsAre(160, 208, 240, 224, 16, 48, 112, 88));
  EXPECT_THAT((std::vector{sizeof(net::JobOptions), sizeof(net::PadOptions), sizeof(net::Pad),
                           sizeof(net::Member), sizeof(net::CallOptions),
                           sizeof(net::ServerOptions), sizeof(net::Announcement),
                           sizeof(net::ResultQuery), sizeof(net::Health), sizeof(net::Health::Node),
                           sizeof(net::Client), sizeof(Receipt), sizeof(net::BallotFile),
                           sizeof(net::Delivery), sizeof(net::Attendance), sizeof(net::Newcomers)}),
              ElementsAre(624, 80, 72, 152, 128, 168, 256, 72, 56, 192, 64, 72, 104, 104, 88, 152));
}

}  // namespace
}  // namespace dofsp::test
