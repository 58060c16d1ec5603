#include "shared_arguments.h"

#include <algorithm>

#include "problem/limits.h"
#include "text/words.h"
#include "values.h"

namespace dofsp::cli {

void FileArguments::add_to(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--dates", "dmy|mdy", "Whether 01/02/2027 has its day or its month first", &dates},
       {"--sheet", "NAME", "A workbook's sheet (default: the first with rows)", &sheet}});
}

void CatalogArguments::add_to(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--catalog", "FILE", "The public table of items: CSV, .xlsx or .ods", &catalog},
       {"--model", "FILE", "A public grid and objective, in place of a catalog", &model},
       {"--minimize", "COLUMN", "The score, lower being better", &minimize},
       {"--maximize", "COLUMN", "The score, higher being better. With neither, earlier rows win",
        &maximize},
       {"--item", "COLUMN[,...]", "The column or columns that name an item (default: the first)",
        &item},
       {"--no-header", "", "The catalog's first row is an item. Columns are then 1, 2 and so on",
        &no_header},
       {"--missing", "last|skip|error",
        "For rows with a blank score, or one like N/A (default last)", &missing},
       {"--score-kind", "number|date|version", "What the scores are, where they do not show it",
        &score_kind},
       {"--decimal", "point|comma", "The catalog's decimal mark, where 1,234 could be either",
        &decimal}});
  files.add_to(command);
}

CatalogOptions CatalogArguments::options() const {
  if (!file()) throw InputError("there is no catalog; give --catalog FILE or --model FILE");
  if (model && (catalog || shapes_table())) {
    throw InputError(
        "a model has its own items and objective; with --model, drop the catalog's options");
  }
  if (catalog && catalog->ends_with(".toml"))
    throw InputError(*catalog + ": a catalog is a table; for a model, give --model");
  if (minimize && maximize)
    throw InputError("--minimize and --maximize conflict; give one of them");
  if (minimize == "" || maximize == "" || item == "")
    throw InputError("a column's name is empty; give its header");
  return {minimize.value_or(maximize.value_or("")),
          maximize ? Goal::kMaximize : Goal::kMinimize,
          item.value_or(""),
          to_choice<DecimalMark>("--decimal", decimal, kDecimalMarkNames),
          {},
          no_header,
          to_choice<MissingScores>("--missing", missing, kMissingNames),
          to_choice<ScoreKind>("--score-kind", score_kind, kScoreKindNames),
          to_choice<DateOrder>("--dates", files.dates, kDateOrderNames),
          files.sheet.value_or("")};
}

Catalog CatalogArguments::load(const Reporter& report) const {
  CatalogOptions chosen = options();
  chosen.report = report;
  return model ? Catalog::read_model(*model, report) : Catalog::read(*catalog, chosen);
}

void SchemeArguments::add_to(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--scheme", "pair|trio|shares|sieve|paper|naive",
        "Default sieve, unless the question or the keys call for another. The last three need "
        "replicas",
        &scheme},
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

void SetArguments::add_to(Command& command, bool with_files) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--set-column", "COLUMN", "The item column of sets that are tables", &column},
       {"--set-answers", "COLUMN",
        "A set's column of yes, no, maybe or ticks, or none. In a poll, the person's row",
        &answers},
       {"--set-except", "", "A set lists what its party does not accept", &except},
       {"--strict", "",
        "A set's item that the catalog lacks, or a doubt about the set, is an error", &strict}});
  if (with_files) files.add_to(command);
}

SetOptions SetArguments::options(const Reporter& report) const {
  return {.column = column.value_or(""),
          .strict = strict,
          .report = report,
          .answers = answers.value_or(""),
          .except = except,
          .dates = to_choice<DateOrder>("--dates", files.dates, kDateOrderNames),
          .sheet = files.sheet.value_or("")};
}

std::vector<SetOptions> options_by_set(const SetOptions& common, std::size_t sets,
                                       const std::vector<std::string>& changes) {
  std::vector<SetOptions> all(sets, common);
  for (const std::string& change : changes) {
    const std::size_t colon = std::min(change.find(':'), change.size()),
                      equals = std::min(change.find('=', colon), change.size());
    const std::string name = change.substr(0, equals).substr(std::min(colon + 1, equals));
    const std::string value = change.substr(std::min(equals + 1, change.size()));
    if (!is_among(name, value.empty() ? "except|strict" : "column|answers|sheet|dates")) {
      throw InputError(
          fmt::format("--set-for cannot be {}; give a set's number, a colon, and one of except, "
                      "strict, column=NAME, answers=NAME, sheet=NAME and dates=dmy or mdy",
                      quote(change)));
    }
    SetOptions& own = all[to_number("the set of --set-for", change.substr(0, colon), 1, sets) - 1];
    own.except = own.except || name == "except";
    own.strict = own.strict || name == "strict";
    if (name == "column") own.column = value;
    if (name == "answers") own.answers = value;
    if (name == "sheet") own.sheet = value;
    if (name == "dates")
      own.dates = to_choice<DateOrder>("dates in --set-for", value, kDateOrderNames);
  }
  return all;
}

}  // namespace dofsp::cli
