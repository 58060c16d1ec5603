#pragma once

#include <vector>

#include "command.h"
#include "dofsp/catalog.h"

/// Groups of options that several commands take.
namespace dofsp::cli {

struct CatalogArguments {
  Value catalog, model, minimize, maximize, item, decimal;

  void add_to(Command& command);
  [[nodiscard]] const Value& file() const { return model ? model : catalog; }
  [[nodiscard]] CatalogOptions options() const;
  [[nodiscard]] Catalog load(const Reporter& report) const;
};

struct SchemeArguments {
  Value scheme, topology, replicas;

  void add_to(Command& command);
  [[nodiscard]] Options options() const;
};

struct SetArguments {
  Value column;
  bool strict = false;

  void add_to(Command& command);
  [[nodiscard]] SetOptions options(const Reporter& report) const;
};

}  // namespace dofsp::cli
