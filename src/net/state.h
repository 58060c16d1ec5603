#pragma once

#include <cstdint>
#include <mutex>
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

 private:
  std::mutex mutex_;
  Database database_;
};

}  // namespace dofsp::net
