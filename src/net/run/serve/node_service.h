#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>

#include "net/run/serve/caller.h"
#include "net/run/serve/kept_results.h"
#include "net/run/serve/listening_node.h"
#include "net/run/serve/submissions.h"
#include "net/store/pad_file.h"
#include "net/transport/inbox.h"
#include "protocol/scheme.h"

namespace dofsp::net {

/// A party's set, in rank order, as of one moment. A helper has no bits.
struct OwnSet {
  std::shared_ptr<const BitVector> bits;
  Digest digest{};
};

/// A ballot was refused because the other holder must take it too, and could not be asked.
class SiblingAway : public ProtocolError {
 public:
  using ProtocolError::ProtocolError;
};

/// What a listening node keeps between runs, and the gate that every call passes.
class NodeService {
 public:
  NodeService(const Membership& held, std::shared_ptr<const BitVector> set, ServiceOptions chosen);

  /// Serves one call to its end. It never throws: the caller is told the cause.
  void handle(Incoming& call);

  void log(const std::string& line) const { tell(options.log, Severity::kNote, line); }
  /// What an operator must act on is a warning.
  void log_failure(const std::string& what, const std::exception& error) const;

  /// Runs under way keep the set that they started with.
  void replace_set(std::shared_ptr<const BitVector> set);
  OwnSet own_set();

  /// The runs and pad slots that are left. Throws `StorageError` if a run would fail on this
  /// node's files: before any other node has spent a run on it.
  wire::Welcome welcome(const wire::Hello& hello);

  /// Makes a run's inbox reachable by its predecessor's link for as long as it lives.
  std::shared_ptr<Inbox> open_run(const wire::Hello& hello);
  /// Lets no further link join an open run, and returns the mark of the one that has, if any.
  std::string close_to_links(const std::string& run);
  /// Waits for a link into this run.
  bool is_linked_within(const std::string& run, Duration patience);

  const Membership& membership;
  const ServiceOptions options;
  State state;
  const std::shared_ptr<Connections> links = keep_connections();
  Submissions submissions;
  KeptResults results;
  std::deque<PadFile> pads;
  std::atomic<bool> stopping = false;

 private:
  void route(Caller& caller);
  void serve_link(Caller& caller, const wire::Hello& hello);

  std::mutex mutex_;
  std::condition_variable linked_;
  OwnSet own_;
  std::map<NodeId, int> calls_;
  struct OpenRun {
    std::weak_ptr<Inbox> inbox;
    Request request;
    std::string link_mark{};
  };
  std::map<std::string, OpenRun> runs_;
};

/// Serves the leader's call: the handshake, one run of the scheme, and the announcement.
void serve_run(NodeService& service, Caller& leader, const wire::Hello& hello);

/// Takes a party's share.
void serve_submission(NodeService& service, Caller& caller);
/// Takes a ballot that came to this node's own page, and passes it on. Returns why the other holder
/// has yet to get it, if so. Throws `ProtocolError`.
std::string take_from_page(NodeService& service, NodeId party, const Bytes& ballot,
                           const std::stop_token& stop);
/// Takes ballots from any member, and passes each on to the other holder.
void serve_ballots(NodeService& service, Caller& caller, const wire::Hello& hello);
/// Passes on the ballots that the leader found the other holder to lack.
void pass_ballots_on(NodeService& service, Caller& leader, const wire::Hello& hello);
/// Gives a kept result to a submitter, or to the node's own party.
void serve_result(NodeService& service, Caller& caller, const wire::Hello& hello);

}  // namespace dofsp::net
