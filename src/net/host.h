#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "net/inbox.h"
#include "net/pad_file.h"
#include "net/server.h"
#include "net/submissions.h"
#include "net/transport.h"
#include "protocol/scheme.h"

namespace dofsp::net {

/// gRPC does not tell a node why a read failed.
inline constexpr const char* kHungUp =
    "the caller hung up, and its own error says why; failing that, its message was malformed or "
    "oversized";

/// What a listening node keeps between runs, and the gate that every call passes.
class Host {
 public:
  Host(const Site& held, const BitVector* set, ServerOptions chosen);

  /// Serves one call to its end. It never throws: the caller is told the cause.
  void handle(Incoming& call);

  void log(const std::string& line) const;
  /// The runs and pad slots that are left.
  wire::Welcome welcome();
  /// What a run starting now works on, and a digest that the node's twins must match. It adds the
  /// submissions' labels to `welcome`.
  std::pair<Holdings, Digest> holdings(wire::Welcome& welcome);

  /// Makes a run's inbox reachable by its predecessor's link for as long as it lives.
  std::shared_ptr<Inbox> open_run(const std::string& run);

  /// Lets no further link join an open run, and returns the mark of the one that has, if any.
  std::string close_to_links(const std::string& run);

  const Site& site;
  const ServerOptions options;
  State state;
  const std::shared_ptr<Connections> links = keep_connections();
  Submissions submissions;
  std::deque<PadFile> pads;

 private:
  void route(Incoming& call, NodeId caller);
  void serve_link(Incoming& call, NodeId caller, const wire::Hello& hello);

  const BitVector* set_;
  Digest set_digest_{};
  std::mutex mutex_;
  std::map<NodeId, int> calls_;
  struct OpenRun {
    std::weak_ptr<Inbox> inbox;
    std::string link_mark{};
  };
  std::map<std::string, OpenRun> runs_;
};

/// Serves the leader's call: the handshake, one run of the scheme, and the announcement.
void serve_run(Host& host, Incoming& call, const wire::Hello& hello);

/// Takes a party's share, or gives it the latest sealed result.
void serve_submitter(Host& host, Incoming& call, NodeId caller, const wire::Hello& hello);

}  // namespace dofsp::net
