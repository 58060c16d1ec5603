#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "dofsp/options.h"
#include "net/store/records.h"

namespace dofsp::net {

/// What a node must not forget. Every change is on the disk before its function returns, and
/// whatever is read is tested first. Every failure throws `StorageError`.
class State {
 public:
  /// Makes the file if there is none, and upgrades one of version 1.
  explicit State(const fs::path& path, const Reporter& report = {});

  /// Reads through all that is kept for a job.
  void verify(std::string_view job);
  /// Throws unless so many bytes more could be written now.
  void check_writable(std::uint64_t bytes);

  std::uint64_t runs_used(std::string_view job);
  /// Counts a run, unless `limit` are used.
  bool take_run(std::string_view job, std::uint64_t limit);

  std::uint64_t next_slot(std::string_view pad);
  /// Marks a pad's slots as used, up to this one, unless it is used already.
  bool take_slot(std::string_view pad, std::uint64_t slot);

  struct Share {
    std::string binding;
    std::string label;
    std::string share;
  };
  std::optional<Share> share(std::string_view job, std::string_view party);
  /// Its label alone. Empty if there is none, or if that is damaged too.
  std::string label(std::string_view job, std::string_view party);
  void put_share(std::string_view job, std::string_view party, std::string_view binding,
                 std::string_view label, std::string_view share);

  /// The note that a job's submissions may no longer change, if there is one. It may be empty.
  std::optional<std::string> frozen(std::string_view job);
  void freeze(std::string_view job, std::string_view note);

  /// Version 1 kept one result, of no known operation, and as it was sealed.
  static constexpr std::string_view kUpgradedResult = "upgraded";
  /// The result kept under a kind, or with none the one last put.
  std::optional<std::string> result(std::string_view job, std::optional<std::string_view> kind);
  void put_result(std::string_view job, std::string_view kind, std::string_view result);

 private:
  /// The list of records grows with the parties, so what is done for each of them may `reuse` it.
  template <typename Use>
  auto with_records(Database::Access access, Use use, bool reuse = false);
  void upgrade(const Reporter& report);

  std::mutex mutex_;
  Database database_;
  std::unique_ptr<Records> last_;  // as of the last commit
};

}  // namespace dofsp::net
