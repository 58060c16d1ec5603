#pragma once

#include <memory>

#include "command.h"
#include "console.h"
#include "dofsp/catalog.h"
#include "net/job/site.h"
#include "net/run/dial/watch.h"

namespace dofsp::cli {

/// A job with its catalog read, as one node holds it.
struct LoadedJob {
  Catalog catalog;
  net::Site site;
};

/// The options of every command that takes part in a networked job.
struct JobArguments {
  Value job, key, timeout;
  Value catalog;  ///< Where this side keeps the catalog, if not where the job says.

  /// A command that can also run without a job declares `--catalog` itself.
  void add_to(Command& command, bool required);
  [[nodiscard]] LoadedJob load(Console& console) const;
};

Catalog load_catalog(const net::Job& job, const Reporter& report);
/// Shows progress, and who is awaited. The deadline, in seconds, runs from now.
net::Watch watch_on(Console& console, const Value& deadline);

}  // namespace dofsp::cli
