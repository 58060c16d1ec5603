#pragma once

#include <chrono>
#include <deque>

#include "delay.h"
#include "harness.h"
#include "support/process.h"

namespace dofsp::bench {

inline constexpr std::uint64_t kDeployedItems = 1 << 24;

/// The program that is measured: $DOFSP_PROGRAM, or the one that was just built.
std::string measured_program();
/// Gives out ranges of loopback ports.
int take_ports(int count);

struct Setting {
  Scheme scheme{};
  std::size_t parties = 4;
  Topology topology = Topology::kRing;
  test::Words question{};             ///< As options of `init`.
  std::chrono::milliseconds delay{};  ///< Each way, on every link.
  bool early = false;                 ///< Whether the winner is at rank 100, and not last.
  std::string model{};                ///< If not one that ranks its points in their order.
  std::string program = measured_program();
};

/// A job of `kDeployedItems`, made and served by the program, with a process for each node and TLS
/// on loopback. The submissions are in.
class Deployment {
 public:
  explicit Deployment(Setting setting);

  /// Starts a leader. Returns the seconds from when it has loaded the catalog and is given its set,
  /// which is before its first connection, until it prints the answer.
  double solve();
  /// The command that leads, with this set.
  [[nodiscard]] test::Words leader(const std::string& set) const;

  Cost cost;

 private:
  [[nodiscard]] test::Words command(const std::string& verb, const std::string& node) const;
  [[nodiscard]] std::string winner() const;

  Setting setting_;
  test::Scratch files_;
  std::deque<DelayRelay> relays_;
  std::deque<test::Process> servers_;
};

}  // namespace dofsp::bench
