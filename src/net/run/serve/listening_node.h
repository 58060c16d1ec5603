#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "net/run/sealed_result.h"

namespace dofsp::net {

class NodeService;

struct ServiceOptions {
  fs::path state_file;
  fs::path pad_folder{};
  std::string listen{};  ///< The node's address in the job by default.
  /// Both are called from several threads. No line holds anything of a set, key or share.
  Reporter log{};
  std::function<void(const PastResult&)> announced{};
};

/// A replica or a holder, serving until destroyed.
class ListeningNode {
 public:
  /// `set` is in rank order; a helper has none. `membership` must outlive the server.
  ListeningNode(const Membership& membership, std::shared_ptr<const BitVector> set,
                ServiceOptions options);
  ~ListeningNode();

  [[nodiscard]] const std::string& address() const;
  /// Runs under way keep the set that they started with.
  void replace_set(std::shared_ptr<const BitVector> set);
  [[nodiscard]] NodeService& service();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dofsp::net
