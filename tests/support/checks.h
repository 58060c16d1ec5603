#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "dofsp/error.h"
#include "support/process.h"

namespace dofsp::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// The message of the error that `action` throws.
template <typename Kind = InputError, typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Kind& error) {
    return error.what();
  }
  return "(no error)";
}

inline std::string example(const std::string& name) { return DOFSP_SOURCE_DIR "/examples/" + name; }
inline std::string public_data(const std::string& name) {
  return DOFSP_SOURCE_DIR "/../shared/data/" + name;
}

/// Expects an exit code, and words on standard error.
inline void expect_failure(const Finished& finished, int code, const Words& words) {
  EXPECT_EQ(finished.code, code) << finished.err;
  for (const std::string& word : words) EXPECT_THAT(finished.err, HasSubstr(word));
  // Under --json, standard output has the error too.
  if (!finished.out.starts_with(R"({"status":"error")")) {
    EXPECT_EQ(finished.out, "");
  }
}

}  // namespace dofsp::test

#define SKIP_WITHOUT_PUBLIC_DATA()                            \
  if (!std::filesystem::exists(dofsp::test::public_data(""))) \
  GTEST_SKIP() << "../shared/data is absent"
