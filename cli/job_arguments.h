#pragma once

#include "command.h"
#include "console.h"
#include "dofsp/net.h"

namespace dofsp::cli {

/// A job, and this node's place in it.
struct LoadedJob {
  net::PrivateKey key;
  net::Job job;

  [[nodiscard]] net::Client client() const { return {job, key}; }
  [[nodiscard]] const net::Member& member() const { return job.member(key.public_key()); }
  /// With the ratings that the job's question needs.
  [[nodiscard]] Set read_set(const std::string& path, SetOptions options) const {
    options.ratings = job.question().ratings;
    return job.catalog().read_set(path, options);
  }
};

/// The options of every command that takes part in a networked job.
struct JobArguments {
  Value job, key, timeout, deadline;
  Value catalog;  ///< Where this side keeps the catalog, if not where the job says.

  /// A command that can also run without a job declares `--catalog` itself.
  void add_to(Command& command, bool required);
  void add_deadline_to(Command& command);
  [[nodiscard]] LoadedJob load(Console& console) const;
  /// They show progress, and who is awaited.
  [[nodiscard]] net::CallOptions call_options(Console& console) const;
};

}  // namespace dofsp::cli
