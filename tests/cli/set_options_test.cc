#include "support/checks.h"

namespace dofsp::test {
namespace {

class SetOptionsOnTheCommandLine : public testing::Test {
 protected:
  [[nodiscard]] Finished common(const Words& options) const {
    return run(Words{"intersect", "--catalog", files_.write("c", "i\na\nb\nc\nd\n"),
                     files_.write("one", "a\nb\n"),
                     files_.write("two", "i,Kim,Lee\na,no,yes\nb,yes,no\nc,yes,no\nd,no,no\n")} +
               options);
  }

  Scratch files_;
};

TEST_F(SetOptionsOnTheCommandLine, GoToOneSet) {
  EXPECT_EQ(common({"--set-for", "2:answers=Kim"}).out, "b\n");
  EXPECT_EQ(common({"--set-for", "2:answers=Kim", "--set-for", "1:except"}).out, "c\n");
  EXPECT_EQ(common({"--set-answers", "none", "--set-for", "2:answers=Lee"}).out, "a\n");
}

TEST_F(SetOptionsOnTheCommandLine, AreRefusedIfTheyFitNone) {
  for (const std::string bad : {"3:except", "0:except", "except", "1:colour=red", "2:answers"})
    expect_failure(common({"--set-for", bad}), 2, {"--set-for"});
}

}  // namespace
}  // namespace dofsp::test
