#include "dofsp/net.h"

#include <grpcpp/health_check_service_interface.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <future>
#include <sstream>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

using namespace std::chrono_literals;

// ann leads, bo and cy hold, and di submits. Each makes its own key.
class PrivateRun : public testing::Test {
 protected:
  net::Job make_job(net::Randomness randomness = net::Randomness::kSeeded) {
    net::JobOptions options{.parties = {"ann", "bo", "cy", "di"},
                            .catalog = files_.write("c", "i,s\na,1\nb,2\nc,3\nd,4\n"),
                            .reading = {.score_column = "s"},
                            .scheme = Scheme::kShares,
                            .allow = {Operation::kSolve, Operation::kIntersect, Operation::kCount},
                            .randomness = randomness};
    int port = reserve_ports();
    for (const std::string& name : options.parties) {
      const std::string line = net::PrivateKey::create(files_.path(name)).public_key().text();
      options.nodes.push_back(
          {net::PublicKey::parse(line),
           name == "bo" || name == "cy" ? "127.0.0.1:" + std::to_string(port++) : ""});
    }
    net::Job::create(files_.path("job"), options);
    return net::Job::read(files_.path("job/job.toml"));
  }

  net::PrivateKey key(const std::string& name) const {
    return net::PrivateKey::read(files_.path(name + ".key"));
  }
  static Set set(const net::Job& job, const Words& items = {"b", "c", "d"}) {
    return job.catalog().set_of(items);
  }

  Scratch files_;
};

TEST_F(PrivateRun, EveryCallWorksInOneProgram) {
  const net::Job job = make_job(net::Randomness::kPads);
  EXPECT_EQ(job.make_pads(files_.path(""), {.maker = "bo"}).at(0).copies.at(1).node, "cy");
  std::vector<net::Announcement> heard;
  net::Server bo(job, key("bo"), set(job),
                 {.on_result = [&](const auto& each) { heard.push_back(each); }});
  const net::Server cy(job, key("cy"), set(job));
  const net::Client ann(job, key("ann")), di(job, key("di"));
  EXPECT_THAT(ann.check().problem, HasSubstr("no submission has come from di"));
  EXPECT_GT(di.submit(set(job, {"a", "b", "c"})), 0U);
  EXPECT_EQ(ann.check().problem, "");

  EXPECT_THAT(ann.solve(set(job)).items, ElementsAre(1));
  EXPECT_THAT(ann.intersect(set(job)).items, ElementsAre(1, 2));
  EXPECT_EQ(ann.intersect(set(job), {}, 3).status, Status::kBelowThreshold);
  bo.replace_set(set(job, {"c"}));
  EXPECT_EQ(ann.count(set(job)).count, 1U);
  const net::Announcement fetched = di.result({.operation = Operation::kSolve});
  EXPECT_EQ(fetched.result.score, "2");
  EXPECT_EQ(fetched.stale, false);
  EXPECT_EQ(ann.check().nodes.at(1).runs_left, 6U);

  bo.stop();
  ASSERT_EQ(heard.size(), 4U);
  EXPECT_THAT(heard[0].result.items, ElementsAre(1));
  EXPECT_EQ(heard[2].threshold, 3U);
  EXPECT_THAT(error_of<PeerError>([&] { return ann.solve(set(job), {.timeout = 1s}); }),
              HasSubstr("bo cannot be reached"));
  EXPECT_THAT(error_of([&] { bo.replace_set(set(job)); }), HasSubstr("has stopped"));
  bo = net::Server(job, key("bo"), set(job));
  EXPECT_THAT(ann.solve(set(job)).items, ElementsAre(1));
}

TEST_F(PrivateRun, ACallEndsAtItsDeadlineOrOnRequest) {
  const net::Job job = make_job();
  std::promise<std::string> ended;
  const auto log = [&](Severity, const std::string& line) {
    if (line.find("ended early") != line.npos) ended.set_value(line);
  };
  const net::Server bo(job, key("bo"), set(job), {.report = log}), cy(job, key("cy"), set(job));
  const net::Client ann(job, key("ann")), di(job, key("di"));
  di.submit(set(job));
  EXPECT_THAT(error_of<PeerError>([&] { return di.result({.wait = true}, {.deadline = 300ms}); }),
              HasSubstr("deadline passed"));

  std::stop_source waiting, running;
  EXPECT_THROW(static_cast<void>(di.result(
                   {.wait = true}, {.stop = waiting.get_token(),
                                    .waiting = [&](auto, auto) { waiting.request_stop(); }})),
               net::Cancelled);
  EXPECT_THROW(static_cast<void>(ann.solve(set(job), {.stop = waiting.get_token()})),
               net::Cancelled);
  EXPECT_THROW(static_cast<void>(ann.check({.stop = waiting.get_token()})), net::Cancelled);
  EXPECT_EQ(ann.check().nodes.at(0).runs_left, 10U);
  EXPECT_THROW(static_cast<void>(
                   ann.solve(set(job), {.stop = running.get_token(),
                                        .progress = [&](auto, auto) { running.request_stop(); }})),
               net::Cancelled);
  EXPECT_THAT(ended.get_future().get(), HasSubstr("ann gave up: the call was cancelled"));
  EXPECT_THAT(ann.solve(set(job)).items, ElementsAre(1));
}

TEST_F(PrivateRun, ACallbackThatThrowsCostsNoResult) {
  const net::Job job = make_job();
  const auto fail = [](auto&&...) { throw 1; };
  const net::Server bo(job, key("bo"), set(job), {fail, fail}), cy(job, key("cy"), set(job));
  net::Client(job, key("di")).submit(set(job));
  EXPECT_THAT(net::Client(job, key("ann")).solve(set(job)).items, ElementsAre(1));
  EXPECT_THAT(net::Client(job, key("bo")).result().result.items, ElementsAre(1));
}

TEST_F(PrivateRun, MistakesAreInputErrors) {
  const net::Job job = make_job();
  const net::Client ann(job, key("ann"));
  const Set foreign = set(net::Job::read(files_.path("job/job.toml")));
  EXPECT_THAT(error_of([&] { return ann.solve(foreign); }), HasSubstr("another catalog"));
  EXPECT_THAT(error_of([&] { net::Server(job, key("bo"), foreign); }),
              HasSubstr("another catalog"));
  EXPECT_THAT(error_of([&] { net::Server(job, key("bo"), {}); }), HasSubstr("serves bo's set"));
  EXPECT_THAT(error_of([&] { net::Server(job, key("bo"), set(job), {.listen = "x"}); }),
              HasSubstr("not an address"));
  EXPECT_THAT(error_of([&] { return ann.solve(set(job), {.timeout = 0s}); }), HasSubstr("timeout"));
  EXPECT_THAT(error_of([&] { return ann.intersect(set(job), {}, 0); }),
              HasSubstr("threshold of 0"));
  EXPECT_THAT(error_of([&] { ann.submit(set(job)); }), HasSubstr("wrong role"));
  EXPECT_THAT(error_of([&] { net::Client(job, net::PrivateKey::create(files_.path("eve"))); }),
              HasSubstr("unknown key"));
  EXPECT_THAT(error_of([&] { net::Job::create(files_.path("j"), {.catalog = files_.path("c")}); }),
              HasSubstr("at least 2 parties"));
  EXPECT_THAT(error_of([&] {
                net::Job::create(files_.path("j"), {.parties = {"a", "b"}});
              }),
              HasSubstr("catalog or a model"));
  EXPECT_THAT(error_of([&] {
                net::Job::create(
                    files_.path("j"),
                    {.parties = {"a", "b"}, .catalog = files_.path("c"), .base_port = 0});
              }),
              HasSubstr("port"));
}

TEST_F(PrivateRun, SecretsPrintRedacted) {
  const net::Job job = make_job();
  std::ostringstream out;
  out << key("ann") << ' ' << set(job);
  EXPECT_EQ(out.str(), "PrivateKey(ann, redacted) Set(redacted)");
}

// check_package.sh sees to the settings that cannot be read back.
TEST_F(PrivateRun, TheHostProcessIsLeftAsItWas) {
  const auto settings = [] {
    std::ostringstream all;
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
    for (int number = 1; number < 32; ++number) {
      struct sigaction action {};
      sigaction(number, nullptr, &action);
      all << reinterpret_cast<void*>(action.sa_handler) << sigismember(&blocked, number);
    }
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    all << files.rlim_cur << grpc::DefaultHealthCheckServiceEnabled();
    for (char** each = environ; *each != nullptr; ++each) all << *each;
    return all.str();
  };
  const std::string before = settings();
  testing::internal::CaptureStdout();
  const net::Job job = make_job();
  const net::Server bo(job, key("bo"), set(job)), cy(job, key("cy"), set(job));
  net::Client(job, key("di")).submit(set(job));
  const Result result = net::Client(job, key("ann")).solve(set(job));
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(result.count, 1U);
  EXPECT_TRUE(settings() == before);
}

}  // namespace
}  // namespace dofsp::test
