#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dofsp/options.h"
#include "net/keys/identity.h"
#include "problem/criteria.h"
#include "problem/outcome.h"
#include "protocol/core/layout.h"
#include "text/text.h"

namespace dofsp::net {

/// Version 2 has checksums in its pads, a set tag for each two siblings, pair keys that are bound
/// to their nodes, links that name their run's operation, more kinds of catalog, and questions.
inline constexpr unsigned kJobVersion = 2;

inline constexpr std::array<std::string_view, 5> kRoleNames = {"leader", "replica", "holder",
                                                               "helper", "submitter"};

struct MemberSpec {
  std::string name;
  std::string party;
  Role role{};
  std::string address;  ///< host:port. Empty for a node that only dials out.
  Certificate key;
  std::string full_name{};  ///< What people are shown, if not `name`. It is no term.

  [[nodiscard]] const std::string& shown() const { return full_name.empty() ? name : full_name; }
  [[nodiscard]] bool listens() const { return net::listens(role); }
};

/// The public description of a deployment, which every side holds.
struct JobSpec {
  unsigned version = kJobVersion;
  std::string id;
  Scheme scheme{};
  Topology topology{};
  Randomness randomness{};
  std::vector<Operation> allowed{Operation::kSolve};
  std::uint64_t max_runs = 10;
  fs::path catalog_file;
  bool is_model = false;
  CatalogOptions catalog;
  Question question;                  ///< `arrange` fills in its `require`, from the next.
  std::vector<std::string> required;  ///< By party.
  Criteria criteria;                  ///< From `arrange`.
  std::size_t min_answers = 0;        ///< With none, a run needs every party.
  /// After `arrange`, by node id, followed by the replicas that the scheme leaves spare.
  std::vector<MemberSpec> members;
  Digest roster{};    ///< From `arrange`. Of the members, so that no ballot costs a pass over them.
  std::string title;  ///< What the page calls the job. It is no term.

  /// Checks the members, puts them in order, and returns their layout. Throws `InputError`.
  Layout arrange();

  /// The oldest version that is as safe for this job as the newest, so that most nodes can run it.
  [[nodiscard]] unsigned least_safe_version() const {
    return scheme == Scheme::kShares && randomness == Randomness::kSeeded && is_as_first_released()
               ? 1
               : kJobVersion;
  }
  /// Whether it asks nothing of a run that dofsp 0.1 lacks.
  [[nodiscard]] bool is_as_first_released() const {
    return !has_equals(scheme) && question == Question() && required.empty() && min_answers == 0;
  }
  /// In order, once arranged. Helpers are none.
  [[nodiscard]] std::vector<std::string> parties() const;
  /// A threshold opens the intersection when the leader says so, and so counts as `intersect`.
  [[nodiscard]] bool allows(Operation operation) const;
  /// What two nodes must agree on, by name. Addresses and paths may differ between copies.
  [[nodiscard]] std::vector<std::pair<std::string, Digest>> terms() const;
  /// The node that this certificate, as PEM, is pinned for.
  [[nodiscard]] std::optional<NodeId> find(const std::string& certificate) const;
  /// As `find`, but a key that is not in the job throws `InputError`.
  [[nodiscard]] NodeId require(const Certificate& key) const;
  [[nodiscard]] const std::string& name(NodeId node) const { return members.at(node).name; }
};

/// Whether the job has holders, with keys that ballots can be sealed to.
bool takes_ballots(const JobSpec& job);
/// Throws `InputError` unless it has.
void check_takes_ballots(const JobSpec& job);

/// Throws `InputError` unless this can be a title or a full name.
void check_caption(const std::string& text);

/// Throws `InputError` unless this is host:port.
void check_address(const std::string& address);

/// The catalog's path comes back relative to the working folder. Throws `InputError`.
JobSpec read_job(const fs::path& path);
JobSpec parse_job(const Text& text);
std::string format_job(const JobSpec& job);
std::string format_member(const MemberSpec& member);

}  // namespace dofsp::net
