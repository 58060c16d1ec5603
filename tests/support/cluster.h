#pragma once

#include <map>
#include <memory>

#include "net/job/membership.h"
#include "support/process.h"

namespace dofsp::test {

/// The first of a block of loopback ports that no other test process will use.
int reserve_ports();

/// Listens in a node's place and hangs up on each call, until the second or the caller's end.
bool calls_twice(const Process& caller, const std::string& address, const std::string& key_file);

/// A loopback job made by `dofsp init`, and real processes that serve it.
class Cluster {
 public:
  /// `sets` gives each party's file.
  Cluster(const Words& init_arguments, std::map<std::string, std::string> sets);
  /// The example venues, for alice, bob and carol. The answer is "Town Library".
  static Cluster venues(const Words& more = {});
  /// The example lunch, for alice, bob, carol and dave, who have nothing in common.
  static Cluster lunch(const Words& more);

  [[nodiscard]] std::string job_file() const { return files.path("job/job.toml"); }
  [[nodiscard]] std::string key_file(const std::string& node) const {
    return files.path("job/keys/" + node + ".key");
  }
  [[nodiscard]] std::string state_file(const std::string& node) const {
    return files.path("job/keys/" + node + ".state");
  }
  /// A command of this node's, with its job, key and set.
  [[nodiscard]] Words command(const std::string& verb, const std::string& node,
                              const Words& more = {}) const;

  void start(const std::string& node, const Words& more = {});
  void start_command(const std::string& node, const Words& words);
  void start_all(const Words& more = {});
  void kill(const std::string& node) { nodes.erase(node); }
  /// Whether a caller goes on asking while this node hangs up on it. The node is then restarted.
  [[nodiscard]] bool outlasts_silence_of(const std::string& node, const Process& caller);
  /// Has every submitter submit.
  void submit_all() const;
  /// Runs a command as the leader.
  [[nodiscard]] Finished lead(const std::string& verb = "solve", const Words& more = {}) const;
  /// The job as a node holds it, for tests that speak the wire protocol themselves.
  [[nodiscard]] net::Membership membership(const std::string& node);
  [[nodiscard]] const net::MemberSpec& member(const std::string& node) const;

  Scratch files;
  net::JobSpec job;
  std::map<std::string, std::string> sets;
  std::map<std::string, std::unique_ptr<Process>> nodes;

 private:
  std::shared_ptr<const void> catalog_;
};

}  // namespace dofsp::test
