#include "bare_streams.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <set>

#include "../cli/process.h"
#include "local/runner.h"
#include "net/transport/transport.h"
#include "protocol/scheme.h"
#include "random/sources.h"

namespace dofsp::bench {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLinksVariable = "DOFSP_BENCH_LINKS";

// The bytes from each node to each other one.
using Links = std::map<std::pair<NodeId, NodeId>, std::uint64_t>;

Links links_of(const Setting& setting) {
  const Levels levels(kDeployedItems);
  const Plan plan =
      make_plan(Layout(setting.scheme, setting.topology, std::vector<unsigned>(setting.parties, 2)),
                levels, {});
  std::deque<BitVector> sets;
  std::vector<const BitVector*> inputs;
  for (Words& words : worst_sets(setting.parties, kDeployedItems))
    inputs.push_back(&sets.emplace_back(std::move(words), kDeployedItems));
  Links links;
  const Tap tap = [&](NodeId from, NodeId to, const Message& message) {
    if (message.kind != Kind::kSubmission) links[{from, to}] += message.body.size();
  };
  SystemStream keys;
  run_locally(plan, inputs, deal_coins(plan, keys), {1, tap});
  return links;
}

// What every process reads from the folder.
struct Shared {
  Shared() {
    cli::tune_malloc_for_runs();
    std::ifstream in(folder / "links");
    in >> first_port;
    for (std::uint64_t from = 0, to = 0, bytes = 0; in >> from >> to >> bytes;)
      links[{from, to}] = bytes;
  }

  [[nodiscard]] std::string address(NodeId node) const {
    return fmt::format("127.0.0.1:{}", first_port + node);
  }
  [[nodiscard]] std::uint64_t bytes(NodeId from, NodeId to) const {
    return links.contains({from, to}) ? links.at({from, to}) : 0;
  }

  fs::path folder = std::getenv(kLinksVariable);
  net::Identity key = net::Identity::load(folder / "key");
  int first_port = 0;
  Links links;
};

template <typename Stream>
void pour(Stream& stream, std::uint64_t bytes, std::uint64_t message_bytes) {
  net::Frame frame;
  for (std::uint64_t sent = 0; sent < bytes; sent += message_bytes) {
    frame.mutable_step()->mutable_body()->resize(std::min(message_bytes, bytes - sent));
    require(stream.write(frame));
  }
}

template <typename Stream>
void drain(Stream& stream) {
  net::Frame frame;
  while (!frame.has_done()) require(stream.read(frame));
}

template <typename Stream>
void say_done(Stream& stream) {
  net::Frame frame;
  frame.mutable_done();
  require(stream.write(frame));
}

// Returns once the other end has all, and has sent all.
void dial(const Shared& shared, NodeId from, NodeId to, std::uint64_t message_bytes,
          net::Connections* kept) {
  net::Call call(shared.key, {"", "", {}, shared.address(to), shared.key.public_key()},
                 net::kDefaultTimeout, kept);
  require(!call.open());
  net::Frame hello;
  hello.mutable_hello()->set_purpose(from == kLeader ? wire::Hello::RUN : wire::Hello::LINK);
  hello.mutable_hello()->set_threshold(message_bytes);
  require(call.write(hello));
  const std::jthread reader([&] { drain(call); });
  pour(call, shared.bytes(from, to), message_bytes);
  say_done(call);
}

void dial_all(const Shared& shared, NodeId self, std::uint64_t message_bytes,
              net::Connections* kept, std::vector<std::jthread>& threads) {
  std::set<NodeId> others;
  for (const auto& [link, bytes] : shared.links) {
    if (link.first == self || self == kLeader) others.insert({link.first, link.second});
  }
  for (const NodeId other : others) {
    if (other != self && other != kLeader)
      threads.emplace_back(dial, std::cref(shared), self, other, message_bytes, kept);
  }
}

double serve_bare(std::uint64_t self, std::uint64_t /*unused*/) {
  const Shared shared;
  const auto kept = net::keep_connections();
  net::Listener listener(shared.address(self), net::kDefaultTimeout);
  listener.start(shared.key, [&](net::Incoming& call) {
    net::Frame first;
    require(call.read(first));
    {
      std::vector<std::jthread> threads;
      if (const std::uint64_t size = first.hello().threshold();
          first.hello().purpose() == wire::Hello::RUN) {
        dial_all(shared, self, size, kept.get(), threads);
        threads.emplace_back([&, size] { pour(call, shared.bytes(self, kLeader), size); });
      }
      drain(call);
    }
    say_done(call);
  });
  fmt::print(stderr, "listening\n");
  return pause();
}

double lead_bare(std::uint64_t /*unused*/, std::uint64_t message_bytes) {
  const Shared shared;
  test::read_file(shared.folder / "pipe");
  std::vector<std::jthread> threads;
  dial_all(shared, kLeader, message_bytes, nullptr, threads);
  threads.clear();
  fmt::print("done\n");
  return std::fflush(stdout);
}

const RegisterChild kServeBare("serve bare", serve_bare);
const RegisterChild kLeadBare("lead bare", lead_bare);

}  // namespace

BareStreams::BareStreams(const Setting& setting) {
  std::string text = std::to_string(take_ports(10));
  std::set<NodeId> nodes;
  for (const auto& [link, bytes] : links_of(setting)) {
    text += fmt::format("\n{} {} {}", link.first, link.second, bytes);
    nodes.insert(link.second);
  }
  files_.write("links", text);
  net::NewFiles written;
  net::Identity::generate("bare").save(written, files_.path("key"));
  written.keep();
  for (const NodeId node : nodes) {
    if (node != kLeader)
      require(servers_.emplace_back(command("serve bare", node, 0)).says("listening"));
  }
}

test::Words BareStreams::command(const std::string& child, std::uint64_t node,
                                 std::uint64_t message_bytes) const {
  return test::operator+({"env", fmt::format("{}={}", kLinksVariable, files_.path(""))},
                         child_command(child, node, message_bytes));
}

double BareStreams::send(std::uint64_t message_bytes) {
  const auto [seconds, line] =
      time_answer(command("lead bare", kLeader, message_bytes), files_.path("pipe"), "go");
  require(line == "done");
  return seconds;
}

Cost race_bare_streams(const std::string& title, const Setting& setting, double target) {
  Deployment job(setting);
  BareStreams bare(setting);
  const std::vector<double> times =
      race_timed({[&] { return job.solve(); }, [&] { return bare.send(1 << 16); },
                  [&] { return bare.send(1 << 18); }, [&] { return bare.send(1 << 20); }},
                 15);
  const double floor = *std::min_element(times.begin() + 1, times.end());
  show(title, describe(times[0], job.cost));
  show("  bare streams", millis(floor));
  judge("  dofsp / bare streams", times[0] / floor, target);
  return job.cost;
}

}  // namespace dofsp::bench
