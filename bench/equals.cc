#include <fmt/format.h>
#include <unistd.h>

#include "../cli/process.h"
#include "net/transport/transport.h"
#include "nodes.h"

namespace dofsp::bench {
namespace {

constexpr std::uint64_t kEqualsItems = 1 << 24;
constexpr const char* kSinkAddress = "127.0.0.1:19490";

// It reads until a `Done`, and answers with the bytes that the other way would carry.
double sink(std::uint64_t reply_bytes, std::uint64_t /*unused*/) {
  cli::tune_malloc_for_runs();
  net::Listener listener(kSinkAddress, net::kDefaultTimeout);
  listener.start(net::Identity::load("/dev/stdin"), [=](net::Incoming& call) {
    for (net::Frame frame; call.read(frame);) {
      if (!frame.has_done()) continue;
      frame.mutable_step()->mutable_body()->resize(reply_bytes);
      call.write(frame);
    }
  });
  fmt::print(stderr, "listening\n");
  return pause();
}

void stream_bare(const net::Identity& key, net::Connections* kept, std::uint64_t bytes,
                 std::uint64_t message_bytes) {
  net::Call call(key, {"", "", {}, kSinkAddress, key.public_key()}, net::kDefaultTimeout, kept);
  require(!call.open());
  net::Frame frame;
  for (std::uint64_t sent = 0; sent < bytes; sent += message_bytes) {
    frame.mutable_step()->mutable_body()->resize(std::min(message_bytes, bytes - sent));
    call.write(frame);
  }
  frame.mutable_done();
  require(call.write(frame) && call.read(frame));
}

void time_pair() {
  Nodes job(Scheme::kPair, 2, kEqualsItems);
  job.solve();
  const test::Scratch files;
  const net::Identity key = net::Identity::generate("bare");
  net::NewFiles written;
  key.save(written, files.path("key"));
  const test::Process other(child_command("sink", kEqualsItems / 8, 0),
                            test::read_file(files.path("key")));
  require(other.says("listening"));
  const auto kept = net::keep_connections();
  std::vector<Work> works = {[&] { job.solve(); }};
  for (net::Connections* connections : {static_cast<net::Connections*>(nullptr), kept.get()}) {
    for (const std::uint64_t size : {1 << 16, 1 << 18, 1 << 20})
      works.emplace_back([&, connections, size] {
        stream_bare(key, connections, job.cost.bytes - kEqualsItems / 8, size);
      });
  }
  const std::vector<double> times = race(works, 15);
  const double cold = *std::min_element(&times[1], &times[4]),
               warm = *std::min_element(times.begin() + 4, times.end());
  show("pair, N = 2", describe(times[0], job.cost));
  judge("  bits an item", 8.0 * job.cost.bytes / kEqualsItems, 40, "");
  show("  a bare stream, at its best message size",
       fmt::format("{}, or {} if connected beforehand", millis(cold), millis(warm)));
  judge("  pair / the bare stream", times[0] / cold, 3);

  constexpr std::uint64_t kLarge = 1 << 28;
  const double peak = Nodes(Scheme::kPair, 2, kLarge).peak_bytes();
  show("K = 2^28: the larger node's peak memory", fmt::format("{:.0f} MB", peak / 1e6));
  judge("  that / the set", peak / (kLarge >> 3), 4);
}

void time_trio() {
  Nodes job(Scheme::kTrio, 4, kEqualsItems), rival(Scheme::kShares, 4, kEqualsItems);
  const std::vector<double> times = race({[&] { job.solve(); }, [&] { rival.solve(); }}, 15);
  show("trio, N = 4", describe(times[0], job.cost));
  show("shares", describe(times[1], rival.cost));
  judge("  bits an item", 8.0 * job.cost.bytes / kEqualsItems, 13, "");
  judge("  trio / shares", times[0] / times[1], 5);
  // A node holds its set, and two shares of a window of at most half the items.
  for (const int power : {24, 26, 28}) {
    const std::uint64_t items = std::uint64_t{1} << power;
    Nodes sized(Scheme::kTrio, 3, items);
    const double peak = sized.peak_bytes();
    show(fmt::format("N = 3, K = 2^{}: a node's peak memory", power),
         fmt::format("{:.0f} MB, or {:.0f} MB beyond its set and its shares of a window",
                     peak / 1e6, (peak - items / 4.0) / 1e6));
  }
}

const RegisterChild kSink("sink", sink);
const Register kPair("pair: a process for each node, K = 2^24, the common item last", time_pair);
const Register kTrio("trio: a process for each node, K = 2^24, the common item last", time_trio);

}  // namespace
}  // namespace dofsp::bench
