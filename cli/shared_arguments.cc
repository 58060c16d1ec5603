#include "shared_arguments.h"

#include "problem/limits.h"
#include "values.h"

namespace dofsp::cli {

void CatalogArguments::add_to(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--catalog", "FILE", "The public table of items, with a header", &catalog},
       {"--model", "FILE", "A public grid and objective, in place of a catalog", &model},
       {"--minimize", "COLUMN", "The score, lower being better", &minimize},
       {"--maximize", "COLUMN", "The score, higher being better. With neither, earlier rows win",
        &maximize},
       {"--item", "COLUMN", "The catalog's item column (default: the first)", &item},
       {"--decimal", "point|comma", "The catalog's decimal mark, where 1,234 could be either",
        &decimal}});
}

CatalogOptions CatalogArguments::options() const {
  if (!file()) throw InputError("there is no catalog; give --catalog FILE or --model FILE");
  if (model && (catalog || minimize || maximize || item || decimal)) {
    throw InputError(
        "a model has its own items and objective; with --model, drop the catalog's options");
  }
  if (catalog && catalog->ends_with(".toml"))
    throw InputError(*catalog + ": a catalog is a table; for a model, give --model");
  if (minimize && maximize)
    throw InputError("--minimize and --maximize conflict; give one of them");
  if (minimize == "" || maximize == "" || item == "")
    throw InputError("a column's name is empty; give its header");
  return {minimize.value_or(maximize.value_or("")), maximize ? Goal::kMaximize : Goal::kMinimize,
          item.value_or(""), to_choice<DecimalMark>("--decimal", decimal, kDecimalMarkNames)};
}

Catalog CatalogArguments::load(const Reporter& report) const {
  CatalogOptions chosen = options();
  chosen.report = report;
  return model ? Catalog::read_model(*model, report) : Catalog::read(*catalog, chosen);
}

void SchemeArguments::add_to(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--scheme", "sieve|shares|paper|naive",
        "Default sieve. All but shares need replicas with independent operators", &scheme},
       {"--topology", "ring|star", "Default ring. On a star, replicas talk to the leader alone",
        &topology},
       {"--replicas", "N[,N...]", "For all parties, or for each in order (default 2)", &replicas}});
}

Options SchemeArguments::options() const {
  Options chosen;
  chosen.scheme = to_choice<Scheme>("--scheme", scheme, kSchemeNames);
  chosen.topology = to_choice<Topology>("--topology", topology, kTopologyNames);
  chosen.replicas.clear();
  const std::vector<std::string> counts = to_list("--replicas", replicas.value_or("2"));
  for (const std::string& count : counts) {
    // In a list, the leader's entry may be 1.
    const std::uint64_t least = counts.size() == 1 ? 2 : 1;
    chosen.replicas.push_back(
        static_cast<unsigned>(to_number("--replicas", count, least, kMaxReplicas)));
  }
  return chosen;
}

void SetArguments::add_to(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--set-column", "COLUMN", "The item column of sets that are tables", &column},
       {"--strict", "", "A set's item that the catalog lacks is an error", &strict}});
}

SetOptions SetArguments::options(const Reporter& report) const {
  return {.column = column.value_or(""), .strict = strict, .report = report};
}

}  // namespace dofsp::cli
