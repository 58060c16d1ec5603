#include <fmt/format.h>
#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <thread>

#include "dofsp.grpc.pb.h"
#include "net/transport/grpc_settings.h"
#include "net/transport/transport.h"

namespace dofsp::net {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::system_clock;

// Nodes that are started together get a moment to come up.
constexpr Duration kStartingGrace = 3s;

bool says(const grpc::Status& status, const char* words) {
  return status.error_message().find(words) != std::string::npos;
}

}  // namespace

class Connections {
 public:
  std::shared_ptr<grpc::Channel> find(const std::string& address) {
    const std::lock_guard lock(mutex_);
    const std::shared_ptr<grpc::Channel> channel = channels_[address];
    return channel && channel->GetState(false) == GRPC_CHANNEL_READY ? channel : nullptr;
  }

  void keep(const std::string& address, std::shared_ptr<grpc::Channel> channel) {
    const std::lock_guard lock(mutex_);
    channels_[address] = std::move(channel);
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<grpc::Channel>> channels_;
};

std::shared_ptr<Connections> keep_connections() { return std::make_shared<Connections>(); }

struct Call::Parts {
  Connections* kept = nullptr;
  bool reuses = false;
  std::atomic<bool> cancelled = false;
  std::string address;
  Duration timeout{};
  Clock::time_point started = Clock::now();
  std::shared_ptr<grpc::ChannelCredentials> credentials;
  std::shared_ptr<grpc::Channel> channel;
  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReaderWriter<Frame, Frame>> stream;

  void connect() {
    grpc::ChannelArguments arguments;
    for (const auto& [name, value] : grpc_settings(timeout)) arguments.SetInt(name, value);
    arguments.SetSslTargetNameOverride(kTlsName);
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
    // This is also how long gRPC tries to connect, 20 s by default. Our own timeout comes first.
    arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, static_cast<int>((timeout + 5s).count()));
    channel = grpc::CreateCustomChannel("dns:///" + address, credentials, arguments);
    channel->GetState(true);
  }

  [[nodiscard]] std::string silence() const {
    return fmt::format(
        "no sign of life from {} for {:g} s; it is frozen, or the network drops its packets",
        address, std::chrono::duration<double>(timeout).count());
  }

  [[nodiscard]] std::string explain(const grpc::Status& status) const {
    if (says(status, "Connection refused"))
      return fmt::format(
          "nothing listens at {}; start `dofsp serve` there, or correct the address in the "
          "caller's job file",
          address);
    if (says(status, "DNS resolution failed") || says(status, "getaddrinfo"))
      return fmt::format("the host in {} is unknown; check the job's address", address);
    if (says(status, "keepalive") || says(status, "timed out")) return silence();
    if (says(status, "Too many open files"))
      return "the caller's own host is at fault: it is out of file descriptors; raise `ulimit -n` "
             "there";
    if (says(status, "andshake failed")) {
      return fmt::format(
          "whatever listens at {} does not hold the key that the job pins; check its key and the "
          "address",
          address);
    }
    if (status.error_code() == grpc::StatusCode::RESOURCE_EXHAUSTED)
      return "a message is oversized: " + status.error_message();
    if (status.ok()) return "it ended the call early";
    return fmt::format("the connection to {} broke ({}); see whether it still runs", address,
                       status.error_message());
  }
};

Call::Call(const Identity& identity, const MemberSpec& peer, Duration timeout, Connections* kept) {
  start_grpc();
  parts_ = std::make_unique<Parts>();
  parts_->address = peer.address;
  parts_->timeout = timeout;
  // The peer's own certificate is the only root, so no other key can answer.
  parts_->credentials =
      grpc::SslCredentials({peer.key.pem(), identity.private_pem(), identity.public_key().pem()});
  parts_->kept = kept;
  if (kept != nullptr) parts_->channel = kept->find(peer.address);
  parts_->reuses = parts_->channel != nullptr;
  if (!parts_->reuses) parts_->connect();
}

bool Call::reuses() const { return parts_->reuses; }

Call::~Call() { cancel(); }

std::optional<std::string> Call::open() {
  Parts& parts = *parts_;
  const auto deadline = parts.started + parts.timeout;
  for (;;) {
    const grpc_connectivity_state state = parts.channel->GetState(true);
    if (state == GRPC_CHANNEL_READY) break;
    if (state != GRPC_CHANNEL_TRANSIENT_FAILURE) {
      if (parts.cancelled || Clock::now() > deadline) return parts.silence();
      parts.channel->WaitForStateChange(state, Clock::now() + 100ms);
      continue;
    }
    // Only a call's status tells why a channel failed.
    grpc::ClientContext probe;
    probe.set_deadline(Clock::now() + 1s);
    const grpc::Status status = wire::Node::NewStub(parts.channel)->Talk(&probe)->Finish();
    if (!says(status, "Connection refused") ||
        Clock::now() > parts.started + std::min(kStartingGrace, parts.timeout / 2)) {
      return parts.explain(status);
    }
    std::this_thread::sleep_for(100ms);
    parts.connect();
  }
  if (parts.kept != nullptr) parts.kept->keep(parts.address, parts.channel);
  parts.stream = wire::Node::NewStub(parts.channel)->Talk(&parts.context);
  return std::nullopt;
}

bool Call::read(Frame& frame) { return parts_->stream->Read(&frame); }

bool Call::write(const Frame& frame) { return parts_->stream->Write(frame); }

std::string Call::finish() {
  auto status = std::async(std::launch::async, [this] { return parts_->stream->Finish(); });
  if (status.wait_for(1s) == std::future_status::ready) return parts_->explain(status.get());
  // Only a frame that did not parse fails a read and leaves the stream open.
  cancel();
  return "it sent a malformed message";
}

void Call::cancel() {
  parts_->cancelled = true;
  parts_->context.TryCancel();
}

}  // namespace dofsp::net
