#include <unistd.h>

#include <condition_variable>
#include <deque>

#include "input.h"
#include "net/run/sealed_result.h"
#include "net/run/serve/node_service.h"

// Frames from a known caller to a listening node, with no socket, and to the readers of results.
namespace dofsp::fuzz {
namespace {

using net::Frame;
using net::Role;

class Caller final : public net::Incoming {
 public:
  [[nodiscard]] std::string caller() const override { return certificate; }
  void cancel() override {}
  bool is_gone() override { return true; }

  bool read(Frame& frame) override {
    std::unique_lock lock(mutex_);
    if (frames.empty()) {
      // Hanging up at once would end the run before its frames were looked at.
      refusal_.wait_for(lock, net::Duration(3), [&] { return refused_; });
      return false;
    }
    frame = std::move(frames.front());
    frames.pop_front();
    return true;
  }

  bool write(const Frame& frame) override {
    const std::lock_guard lock(mutex_);
    refused_ = refused_ || frame.has_failure();
    refusal_.notify_all();
    return true;
  }

  std::string certificate;
  std::deque<Frame> frames;

 private:
  std::mutex mutex_;
  std::condition_variable refusal_;
  bool refused_ = false;
};

// Node 1 of a three-node job.
struct Target {
  Target(Scheme scheme, const std::vector<Role>& roles) {
    net::JobSpec job;
    job.id = "fuzz";
    job.scheme = scheme;
    std::vector<net::Identity> keys;
    for (const Role role : roles) {
      const std::string name = "n" + std::to_string(keys.size());
      keys.push_back(net::Identity::generate(name));
      job.members.push_back(
          {name, role == Role::kReplica ? "p" : name, role, name + ":1", keys.back().public_key()});
    }
    membership.emplace(job, keys[1], levels, Digest{});
    service.emplace(*membership, std::make_shared<BitVector>(20),
                    net::ServiceOptions{folder / name_of_state(scheme)});
  }
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  ~Target() {
    std::error_code ignored;
    net::fs::remove_all(folder, ignored);
  }

  static std::string name_of_state(Scheme scheme) {
    return std::to_string(static_cast<int>(scheme));
  }

  net::fs::path folder =
      net::fs::temp_directory_path() / ("dofsp-fuzz-" + std::to_string(getpid()));
  Levels levels{20};
  std::optional<net::Membership> membership;
  std::optional<net::NodeService> service;
};

void play(Input input) {
  static Target replica(Scheme::kSieve, {Role::kLeader, Role::kReplica, Role::kReplica});
  static Target holder(Scheme::kShares,
                       {Role::kLeader, Role::kHolder, Role::kHolder, Role::kSubmitter});
  const unsigned choice = input.byte();
  // The leader calls only the replica: a holder would answer it by dialling its sibling.
  Target& target = choice % 2 == 0 ? replica : holder;
  const net::Membership& membership = *target.membership;
  Caller call;
  call.certificate = membership.job.members[choice / 2 % 2 == 0 ? 2
                                            : choice % 2 == 0   ? 0
                                                                : 3]
                         .key.pem();
  call.frames.push_back(net::make_hello(
      membership, static_cast<wire::Hello::Purpose>(choice / 4 % 8), "sixteen bytes id"));
  Frame change;
  if (change.ParseFromString(input.bytes(input.byte()))) call.frames.front().MergeFrom(change);
  while (!input.empty() && call.frames.emplace_back().ParseFromString(input.bytes(input.byte())))
    continue;
  if (choice < 192) return target.service->handle(call);
  const net::Next next = [&] {
    Frame frame;
    expect(!call.frames.empty() && call.read(frame), "no more frames");
    return frame;
  };
  try {
    next();
    if (choice < 224) {
      require(net::receive_outcome(next(), membership.plan({}), next).common.size() <=
              membership.levels.items());
    } else {
      // The fuzzer cannot sign as the leader.
      net::open_result(membership,
                       net::receive_parcel(next(), net::most_sealed_bytes(membership), next));
      require(false);
    }
  } catch (const ProtocolError&) {
    return;
  }
}

}  // namespace
}  // namespace dofsp::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  google::protobuf::SetLogHandler(nullptr);
  dofsp::fuzz::play({data, size});
  return 0;
}
