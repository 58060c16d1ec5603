#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>

#include "../cli/process.h"
#include "analysis/plan/planner.h"
#include "delay.h"
#include "harness.h"
#include "net/run/dial/leader.h"
#include "net/run/dial/submitter.h"
#include "net/run/serve/listening_node.h"
#include "net/transport/transport.h"
#include "problem/names.h"
#include "protocol/scheme.h"
#include "random/sources.h"
#include "support/process.h"

// Every node runs in this process, as do the bare streams' ends, over real TLS on loopback.
namespace dofsp::bench {
namespace {

using namespace std::chrono_literals;
constexpr int kFirstPort = 19400;

std::string loopback(int port) { return fmt::format("127.0.0.1:{}", port); }

class Deployment {
 public:
  Deployment(Scheme scheme, Topology topology, std::uint64_t items, net::Duration delay = 0ms)
      : levels_(items), layout_(scheme, topology, {2, 2, 2, 2}) {
    for (Words& words : worst_sets(4, items)) sets_.emplace_back(std::move(words), items);
    net::JobSpec job;
    job.id = "bench";
    job.scheme = scheme;
    job.topology = topology;
    job.max_runs = 1000;
    std::vector<net::Identity> identities;
    for (NodeId node = 0; node < layout_.nodes(); ++node) {
      constexpr std::array kRoles = {net::Role::kLeader, net::Role::kReplica, net::Role::kHolder,
                                     net::Role::kSubmitter};
      const Seat& seat = layout_.seat(node);
      identities.push_back(net::Identity::generate(fmt::format("n{}", node)));
      job.members.push_back({fmt::format("n{}", node), fmt::format("p{}", *seat.party),
                             kRoles[static_cast<int>(seat.duty)],
                             layout_.serves(node) ? loopback(kFirstPort + node) : "",
                             identities.back().public_key()});
    }
    for (NodeId node = 0; node < layout_.nodes(); ++node) {
      const net::Membership& membership =
          memberships_.emplace_back(job, identities[node], levels_, Digest{});
      if (!layout_.serves(node)) continue;
      const int port = kFirstPort + node + (delay > 0ms ? 20 : 0);
      if (delay > 0ms) relays_.emplace_back(kFirstPort + node, port, delay);
      servers_.emplace_back(membership,
                            std::make_shared<BitVector>(sets_[*layout_.seat(node).party]),
                            net::ServiceOptions{files_.path(job.name(node)), {}, loopback(port)});
    }
    for (const NodeId party : layout_.submitters()) net::submit(memberships_[party], sets_[party]);
  }

  void solve() {
    const Run run = net::lead_run(memberships_[kLeader], {}, sets_[0]);
    require(run.outcome.first_rank == levels_.items() - 1);
    cost = run.cost;
  }

  void keep_leader_connected() { memberships_[kLeader].kept = net::keep_connections(); }
  [[nodiscard]] Plan plan() const { return memberships_[kLeader].plan({}); }

  // The bytes that a run sends from each node to each other one.
  [[nodiscard]] std::map<std::pair<NodeId, NodeId>, std::uint64_t> links() const {
    std::map<std::pair<NodeId, NodeId>, std::uint64_t> bytes;
    const Tap tap = [&](NodeId from, NodeId to, const Message& message) {
      if (message.kind != Kind::kSubmission) bytes[{from, to}] += message.body.size();
    };
    SystemStream keys;
    run_locally(plan(), std::vector{&sets_[0], &sets_[1], &sets_[2], &sets_[3]},
                deal_coins(plan(), keys), {1, tap});
    return bytes;
  }

  Cost cost;

 private:
  Levels levels_;
  Layout layout_;
  std::vector<BitVector> sets_;
  test::Scratch files_;
  std::deque<DelayRelay> relays_;
  std::deque<net::Membership> memberships_;
  std::deque<net::ListeningNode> servers_;
};

// One stream for each link, connected beforehand. All send at once, and none waits for another.
class BareStreams {
 public:
  explicit BareStreams(const std::map<std::pair<NodeId, NodeId>, std::uint64_t>& links) {
    for (const auto& [link, bytes] : links) {
      const std::string address = loopback(kFirstPort + 40 + link.second);
      const auto [listener, fresh] =
          listeners_.try_emplace(link.second, address, net::kDefaultTimeout);
      if (fresh) {
        listener->second.start(identity_, [](net::Incoming& call) {
          for (net::Frame frame; call.read(frame);) {
            if (frame.has_done()) call.write(frame);
          }
        });
      }
      net::Call& call = calls_.emplace_back(
          identity_, net::MemberSpec{"", "", {}, address, identity_.public_key()},
          net::kDefaultTimeout);
      require(!call.open());
      bytes_.push_back(bytes);
    }
  }

  void send(std::uint64_t message_bytes) {
    std::vector<std::jthread> senders;
    for (std::size_t i = 0; i < calls_.size(); ++i) {
      senders.emplace_back([&, i] {
        net::Frame frame;
        for (std::uint64_t sent = 0; sent < bytes_[i]; sent += message_bytes) {
          frame.mutable_step()->mutable_body()->resize(std::min(message_bytes, bytes_[i] - sent));
          calls_[i].write(frame);
        }
        frame.mutable_done();
        require(calls_[i].write(frame) && calls_[i].read(frame));
      });
    }
  }

 private:
  net::Identity identity_ = net::Identity::generate("bare");
  std::map<NodeId, net::Listener> listeners_;
  std::deque<net::Call> calls_;
  std::vector<std::uint64_t> bytes_;
};

constexpr std::array<std::pair<Scheme, Topology>, 3> kJobs = {{{Scheme::kSieve, Topology::kRing},
                                                               {Scheme::kSieve, Topology::kStar},
                                                               {Scheme::kShares, Topology::kRing}}};

std::string title(Scheme scheme, Topology topology) {
  return scheme == Scheme::kShares ? "shares" : fmt::format("sieve, {}", name_of(topology));
}

void against_bare_streams() {
  cli::tune_malloc_for_runs();
  for (const auto& [scheme, topology] : kJobs) {
    Deployment deployment(scheme, topology, 1 << 28);
    deployment.keep_leader_connected();  // as the bare streams are
    BareStreams bare(deployment.links());
    const std::vector<double> times =
        race({[&] { deployment.solve(); }, [&] { bare.send(1 << 16); }, [&] { bare.send(1 << 18); },
              [&] { bare.send(1 << 20); }},
             7);
    const double floor = *std::min_element(times.begin() + 1, times.end());
    show(title(scheme, topology), describe(times[0], deployment.cost));
    show("  bare streams, at their best message size", millis(floor));
    judge("  dofsp / bare streams", times[0] / floor, 1.5);
  }
}

void with_delay() {
  cli::tune_malloc_for_runs();
  for (const auto& [scheme, topology] : kJobs) {
    for (const net::Duration delay : {0ms, 40ms}) {
      Deployment deployment(scheme, topology, 1 << 24, delay);
      const double time = race({[&] { deployment.solve(); }}, delay > 0ms ? 3 : 15)[0];
      show(fmt::format("{}, {} ms each way", title(scheme, topology), delay.count()),
           describe(time, deployment.cost));
      if (delay > 0ms) {
        const analysis::Bounds bounds = analysis::solve_bounds(deployment.plan());
        show("  the planner's estimate",
             millis(
                 analysis::estimate_seconds(deployment.plan(), bounds, bounds.worst, {5e8, 0.04})));
      } else if (scheme == Scheme::kSieve && topology == Topology::kRing) {
        judge("  bytes", deployment.cost.bytes / 1e6, 13, "MB");
        judge("  rounds", deployment.cost.rounds, 10, "");
      }
    }
  }
}

const Register kNetwork("network: warm nodes, K = 2^28, N = 4, the common item last",
                        against_bare_streams);
const Register kDelay("delay: warm nodes, K = 2^24, N = 4, the common item last", with_delay);

}  // namespace
}  // namespace dofsp::bench
