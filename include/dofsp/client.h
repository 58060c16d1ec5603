#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "dofsp/error.h"
#include "dofsp/job.h"
#include "dofsp/result.h"

namespace dofsp::net {

/// The caller asked for a stop, through `CallOptions::stop`.
class Cancelled : public Error {
 public:
  using Error::Error;
};

/// How long a call may take, and how to follow it.
struct CallOptions {
  /// For the whole call, which then throws `PeerError` and names the node that it waited for.
  std::optional<std::chrono::milliseconds> deadline{};
  /// The call then throws `Cancelled`. The nodes are told, and a run that has started counts.
  std::stop_token stop{};
  /// How long a peer may give no sign of life, from a second to a day. A busy peer gives signs.
  std::chrono::milliseconds timeout{10'000};
  Reporter report{};
  /// Called on the caller's thread with the work done and the most that there can be.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  /// Called on any thread, four times a second, with what keeps the call waiting.
  std::function<void(const std::string& awaited, std::chrono::milliseconds waited)> waiting{};
};

/// One party's answer as a single message, which anyone may carry. Only the holders can open it,
/// and each only its own share.
struct BallotFile {
  std::string bytes{};
  Receipt receipt{};
};

/// What became of a ballot.
struct Delivery {
  Receipt receipt{};      ///< Empty if it is no sound ballot of this job, and so was not sent.
  std::string problem{};  ///< Empty if it was taken. Otherwise the cause and the mend.
};

/// A run's result, as a party that did not lead gets it. Its cost is not known.
struct Announcement {
  Operation operation = Operation::kSolve;
  std::uint64_t threshold = 0;
  Result result{};
  std::chrono::sys_seconds time{};
  /// Whether the run predates this party's latest answer. Nothing if an older dofsp kept it.
  std::optional<bool> stale{};
};

struct ResultQuery {
  std::optional<Operation> operation{};  ///< By default, the latest run of any.
  bool wait = false;                     ///< Until there is a result that is not stale.
  std::optional<Set> set{};              ///< This party's. The result must lie in it.
};

/// What `Client::check` found.
struct Health {
  struct Node {
    Member member;
    std::string problem;      ///< Empty if there is none.
    std::uint64_t runs_left;  ///< By the run limit and by its pads.
  };

  std::vector<Node> nodes{};
  /// Empty if all is well. Otherwise the first node's problem, or the handshake's.
  std::string problem{};
};

/// Who has answered.
struct Attendance {
  std::vector<Receipt> answered{};     ///< Of the submitters, in the job's order.
  std::vector<std::string> awaited{};  ///< The other submitters.
  std::string problem{};               ///< Empty if a run could go ahead now. Otherwise why not.
  bool frozen = false;  ///< A run has gone ahead without some, and nobody can answer any more.
};

/// All that a node does by dialling out. It is cheap to copy, and safe to share between threads.
/// Bad input throws `InputError`. A node that fails, refuses or disagrees throws `PeerError`.
class Client {
 public:
  /// The key must be one of the job's.
  Client(Job job, PrivateKey key);

  /// As the leader, makes one run and announces its result. `set` is the leader's own.
  [[nodiscard]] Result solve(const Set& set, const CallOptions& options = {}) const;
  [[nodiscard]] Result intersect(const Set& set, const CallOptions& options = {},
                                 std::optional<std::uint64_t> threshold = std::nullopt) const;
  [[nodiscard]] Result count(const Set& set, const CallOptions& options = {}) const;

  /// As a submitter, hands in `set`, for every later run. Returns the bytes sent.
  std::uint64_t submit(const Set& set, const CallOptions& options = {}) const;
  /// As a submitter, makes a ballot of `set`, with no network.
  [[nodiscard]] BallotFile ballot(const Set& set, const Reporter& report = {}) const;
  /// As any member, hands ballots' bytes to a holder. One that is refused holds up no other.
  [[nodiscard]] std::vector<Delivery> deliver(std::span<const std::string> ballots,
                                              const CallOptions& options = {}) const;
  /// As a party that does not lead, fetches a result. A stale one also gets a warning.
  [[nodiscard]] Announcement result(const ResultQuery& query = {},
                                    const CallOptions& options = {}) const;

  /// As any member, asks the holders. With `wait`, it asks until a run could go ahead.
  [[nodiscard]] Attendance attendance(bool wait = false, const CallOptions& options = {}) const;

  /// Sees whether every node is reachable, authentic, on this job and sound. It uses no run.
  [[nodiscard]] Health check(const CallOptions& options = {}) const;

 private:
  Job job_;
  PrivateKey key_;
};

}  // namespace dofsp::net
