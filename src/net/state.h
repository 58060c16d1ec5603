#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "net/database.h"

namespace dofsp::net {

/// What a node must not forget. Every change is on the disk before its function returns.
class State {
 public:
  explicit State(const fs::path& path);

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
  void put_share(std::string_view job, std::string_view party, std::string_view binding,
                 std::string_view label, std::string_view share);

  /// The latest sealed result. Empty if there is none.
  std::string result(std::string_view job);
  void put_result(std::string_view job, std::string_view sealed);

 private:
  std::mutex mutex_;
  Database database_;
};

}  // namespace dofsp::net
