#pragma once

#include <chrono>

#include "net/job/job_spec.h"
#include "protocol/core/plan.h"

namespace dofsp::net {

using Duration = std::chrono::milliseconds;
inline constexpr Duration kDefaultTimeout{10'000};

class Connections;

/// A job as one node holds it.
struct Membership {
  /// `ranked` must outlive it. Throws `InputError` if the key is not in the job.
  Membership(JobSpec held, Identity own, const Levels& ranked, const Digest& catalog_digest);

  [[nodiscard]] const MemberSpec& member() const { return job.members[self]; }
  [[nodiscard]] bool uses_pads() const { return job.randomness == Randomness::kPads; }
  /// Throws `InputError` if the scheme cannot do it.
  [[nodiscard]] Plan plan(Request request, std::vector<std::size_t> absent = {}) const;
  /// Throws `PeerError` unless a run may go ahead without these parties.
  void check_absent(const std::vector<std::size_t>& absent) const;
  /// What a user should know that such a run reveals or assumes.
  [[nodiscard]] std::vector<std::string> cautions(Request request) const;

  JobSpec job;
  Layout layout;
  Identity identity;
  NodeId self = 0;
  const Levels& levels;
  Digest catalog;
  Duration timeout = kDefaultTimeout;  ///< How long a peer may give no sign of life.
  fs::path key_file;  ///< If known. Leaders that share it take turns at their handshakes.
  std::shared_ptr<Connections> kept;  ///< For a leader that runs many times in one process.
};

/// Siblings are nodes that must hold the same data: each party's replicas, or the two holders.
std::vector<std::vector<NodeId>> siblings_of(const Layout& layout);

/// What two siblings draw to compare their data: a multiplier, a mask, and one multiplier to spare.
inline constexpr std::uint64_t kSetCheckBytes = 48;

/// A scheme's common randomness, and that with which siblings compare their data.
std::vector<Secret> network_secrets(const Plan& plan, unsigned job_version = kJobVersion);

}  // namespace dofsp::net
