#pragma once

#include <vector>

#include "command.h"
#include "dofsp/catalog.h"

/// Groups of options that several commands take.
namespace dofsp::cli {

/// How to read any table, a catalog or a set.
struct FileArguments {
  Value dates, sheet;

  void add_to(Command& command);
};

struct CatalogArguments {
  Value catalog, model, minimize, maximize, item, decimal, missing, score_kind;
  FileArguments files;
  bool no_header = false;

  void add_to(Command& command);
  [[nodiscard]] const Value& file() const { return model ? model : catalog; }
  /// Whether an option says what the items or their scores are.
  [[nodiscard]] bool shapes_table() const {
    return minimize || maximize || item || decimal || missing || score_kind || no_header;
  }
  [[nodiscard]] CatalogOptions options() const;
  [[nodiscard]] Catalog load(const Reporter& report) const;
};

struct SchemeArguments {
  Value scheme, topology, replicas;

  void add_to(Command& command);
  [[nodiscard]] Options options() const;
};

struct SetArguments {
  Value column, answers;
  bool except = false;
  bool strict = false;
  FileArguments files;

  /// A command that has a catalog's options too leaves `files` to those.
  void add_to(Command& command, bool with_files = true);
  [[nodiscard]] SetOptions options(const Reporter& report) const;
};

/// Each set's options: `common`, changed by any `--set-for N:OPTION[=VALUE]`.
std::vector<SetOptions> options_by_set(const SetOptions& common, std::size_t sets,
                                       const std::vector<std::string>& changes);

}  // namespace dofsp::cli
