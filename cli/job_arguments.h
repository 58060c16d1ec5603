#pragma once

#include <memory>

#include "command.h"
#include "console.h"
#include "dofsp/catalog.h"
#include "net/job/membership.h"
#include "net/run/dial/wait_rules.h"

namespace dofsp::cli {

/// A job with its catalog read, as one node holds it.
struct LoadedJob {
  Catalog catalog;
  net::Membership membership;
};

/// The options of every command that takes part in a networked job.
struct JobArguments {
  Value job, key, timeout;
  Value catalog;  ///< Where this side keeps the catalog, if not where the job says.

  /// A command that can also run without a job declares `--catalog` itself.
  void add_to(Command& command, bool required);
  [[nodiscard]] LoadedJob load(Console& console) const;
};

Catalog load_catalog(const net::JobSpec& job, const Reporter& report);
/// Shows progress, and who is awaited. The deadline, in seconds, runs from now.
net::WaitRules wait_rules_for(Console& console, const Value& deadline);

}  // namespace dofsp::cli
