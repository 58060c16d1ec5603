#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dofsp/catalog.h"
#include "dofsp/keys.h"
#include "dofsp/terms.h"

namespace dofsp::net {

/// One node of a job.
struct Member {
  std::string name;
  std::string party;  ///< Who it acts for.
  Role role;
  std::string address;  ///< host:port. Empty for a node that only dials out.
  PublicKey key;
  std::string full_name{};  ///< What people are shown. By default, its name.
};

/// What a new job is made of.
struct JobOptions {
  /// A node's key, whose name says which node it is, and its address if it listens.
  struct Node {
    PublicKey key;
    std::string address{};
  };

  /// The first leads. In a scheme with no replicas a node has its party's name, and the holders are
  /// the helpers and then the parties after the leader. Replicas are named bob-1, bob-2 and so on.
  std::vector<std::string> parties{};
  std::string catalog{};     ///< A table's path.
  CatalogOptions reading{};  ///< How to read it. Its `report` is not used.
  std::string model{};       ///< A model's path, in place of those two.
  Scheme scheme = Scheme::kSieve;
  Topology topology = Topology::kRing;
  std::vector<unsigned> replicas{2};  ///< One count for all parties, or one for each.
  std::vector<std::string> helpers{};
  std::vector<Operation> allow{Operation::kSolve};
  std::uint64_t max_runs = 10;
  Randomness randomness = Randomness::kSeeded;
  /// Every node. With none, the job is for trying on one machine: it gets loopback ports from
  /// `base_port` on, new keys in FOLDER/keys, and its pads.
  std::vector<Node> nodes{};
  std::uint16_t base_port = 7400;
  /// The format's version. By default, the oldest that is as safe for this job as the newest.
  std::optional<unsigned> version{};
  Reporter report{};
  Question question{};  ///< Its `require` counts in `parties`.
  /// A run may go ahead once so many parties have answered. By default it needs all.
  std::size_t min_answers = 0;
  /// People who answer in a browser, by their full names. They count as further `parties`. Their
  /// keys go into FOLDER/keys, and their links into FOLDER/links.csv.
  std::vector<std::string> invited{};
  std::string url{};    ///< Where they reach the page.
  std::string title{};  ///< What the page calls the job.
};

/// Reads the names for `JobOptions::invited`: one a line, or a table's column "name". Throws
/// `InputError`.
std::vector<std::string> read_people(const std::string& path, const Reporter& report = {});

struct Newcomers {
  /// Submitters, or in a job with replicas a party's replicas, which are named PARTY-1 and so on.
  std::vector<JobOptions::Node> nodes{};
  bool replace = false;  ///< Whether those are new keys for the members of the same names.
  std::vector<std::string> invited{};  ///< Their keys go into `keys`, beside the job.
  std::string url{};                   ///< Where they reach the page.
  std::string catalog{};               ///< As for `Job::read`.
  Reporter report{};
};

/// Changes a job's file, whole or not at all, and leaves the rest of its text as it is. The old
/// file stays beside it, as FILE.old. Returns the links of the invited, as `Job::link_table` does.
/// Throws `InputError`.
std::string add_members(const std::string& job_file, const Newcomers& newcomers);

struct PadOptions {
  std::string maker{};  ///< Make only the pads that this node is to make. By default, all.
  std::optional<std::uint64_t> runs{};  ///< How many they last. By default, the job's limit.
  Reporter report{};
};

/// A pad that was made. Each copy must reach its node, and nobody else.
struct Pad {
  struct Copy {
    std::string node;
    std::vector<std::string> files;
  };

  std::string name;
  std::uint64_t runs;
  std::uint64_t bytes;  ///< Of one copy.
  std::vector<Copy> copies;
};

/// The public description of a private run, with its catalog. Immutable, cheap to copy, and safe to
/// share between threads. Every function throws `InputError` on bad input.
class Job {
 public:
  /// Writes FOLDER/job.toml and a copy of the catalog, which every side needs. It replaces no file,
  /// and leaves none if it fails.
  static Job create(const std::string& folder, const JobOptions& options);
  /// `catalog` is where this side keeps the catalog or model, if not where the job says.
  static Job read(const std::string& path, const Reporter& report = {},
                  const std::string& catalog = {});

  /// Make this job's sets from it.
  [[nodiscard]] const Catalog& catalog() const;
  [[nodiscard]] std::string catalog_path() const;
  [[nodiscard]] Scheme scheme() const;
  [[nodiscard]] Topology topology() const;
  /// Its `require` counts in `parties`. Read this job's sets with its `ratings`.
  [[nodiscard]] const Question& question() const;
  [[nodiscard]] std::vector<std::string> parties() const;
  /// The leader comes first.
  [[nodiscard]] const std::vector<Member>& members() const;
  /// The node that has this key.
  [[nodiscard]] const Member& member(const PublicKey& key) const;

  /// A submitter's one-time link to the page at `url`. Whoever has it can answer as that party.
  [[nodiscard]] std::string link(const PrivateKey& key, const std::string& url) const;
  /// Their names and links, as CSV.
  [[nodiscard]] std::string link_table(const std::vector<PrivateKey>& keys,
                                       const std::string& url) const;

  /// Writes each node's copies into FOLDER/NODE.pads. It replaces no file.
  [[nodiscard]] std::vector<Pad> make_pads(const std::string& folder,
                                           const PadOptions& options = {}) const;

 private:
  friend struct Internals;
  struct Parts;
  explicit Job(std::shared_ptr<const Parts> parts);

  std::shared_ptr<const Parts> parts_;
};

}  // namespace dofsp::net
