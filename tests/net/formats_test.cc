#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

namespace fs = std::filesystem;

// tests/formats holds jobs as users had them after one run, with test keys. They must go on
// working in every release: add a folder for a new version, and never change an old one.
class StoredJob : public testing::TestWithParam<std::string> {};

TEST_P(StoredJob, OpensWholeAndRunsOn) {
  const Scratch files;
  fs::copy(DOFSP_SOURCE_DIR "/tests/formats/" + GetParam(), files.path(""),
           fs::copy_options::recursive);
  // Addresses may differ between copies of a job, so each node gets a free port.
  std::string text = read_file(files.path("job.toml"));
  int port = reserve_ports();
  for (std::size_t at = 0; (at = text.find("127.0.0.1:", at)) != text.npos; ++at)
    text.replace(at + 10, 5, std::to_string(port++));
  const net::JobSpec job = net::read_job(files.write("job.toml", text));
  const auto command = [&](const std::string& verb, const net::MemberSpec& member) {
    const Words words = {verb, "--job", files.path("job.toml"), "--key",
                         files.path("keys/" + member.name + ".key")};
    return verb == "serve" || verb == "solve" ? words + Words{files.path("set.txt")} : words;
  };
  std::vector<std::unique_ptr<Process>> nodes;
  for (const net::MemberSpec& member : job.members) {
    if (!member.listens()) continue;
    nodes.push_back(std::make_unique<Process>(program(command("serve", member))));
    ASSERT_TRUE(nodes.back()->says("listening")) << nodes.back()->err();
  }
  const std::string answer = read_file(files.path("answer.txt"));
  if (job.scheme == Scheme::kShares) {
    EXPECT_EQ(run(command("result", job.members.back())).out, answer);
  }
  if (GetParam().starts_with("1-shares")) {
    expect_failure(run(command("result", job.members.back()) + Words{"--wait", "--deadline", "1"}),
                   3, {"nothing shows that it is current"});
  }
  if (GetParam().starts_with("2")) {
    EXPECT_EQ(run(command("result", job.members[1])).out, answer);
    for (const auto& node : nodes) EXPECT_THAT(node->err(), Not(HasSubstr("checksum")));
  }
  EXPECT_THAT(run(command("check", job.members[0])).out, HasSubstr("1 run left"));
  EXPECT_EQ(run(command("solve", job.members[0])).out, answer);
  expect_failure(run(command("solve", job.members[0])), 3, {"run limit is spent"});
}

INSTANTIATE_TEST_SUITE_P(Formats, StoredJob,
                         testing::Values("1-shares-model", "1-shares-pads", "1-sieve-pads",
                                         "1-paper-pads", "2-shares-pads", "2-paper-pads",
                                         "2-sieve-job-1-pads", "2-shares-table"));

}  // namespace
}  // namespace dofsp::test
