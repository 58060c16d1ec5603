#include "analysis/study/study.h"

#include <fstream>
#include <memory>
#include <nlohmann/json.hpp>

#include "console.h"
#include "values.h"

namespace dofsp::cli {
namespace {

using analysis::Setup;
using analysis::StudyRow;

struct StudyArguments {
  Value setup, size, common, tau, trials, seed, plot;
  bool json = false;
};

// "A" or "A..B", both ends included.
std::pair<unsigned, unsigned> to_span(std::string_view option, std::string_view text,
                                      std::uint64_t most) {
  const std::size_t dots = text.find("..");
  try {
    const std::uint64_t first = to_number(option, text.substr(0, dots), 1, most);
    return {first,
            dots == text.npos ? first : to_number(option, text.substr(dots + 2), first, most)};
  } catch (const InputError&) {
    throw InputError(
        fmt::format("{} cannot be {}; give a number from 1 to {}, or a rising range such as 1..3",
                    option, quote(text), most));
  }
}

nlohmann::ordered_json row_json(const StudyRow& row) {
  nlohmann::ordered_json json = {{"tau", row.study.tau},
                                 {"common", row.study.common},
                                 {"p_eq", row.p_eq.get_str()},
                                 {"p_eq_decimal", row.p_eq.get_d()},
                                 {"simulated", row.simulated},
                                 {"interval", {row.low, row.high}},
                                 {"mean_symbols", row.mean_symbols},
                                 {"naive_symbols", row.naive_symbols}};
  if (row.study.setup == Setup::kRing)
    json["p_eq_as_printed"] = analysis::printed_ring_p_eq(row.study).get_str();
  return json;
}

void print_table(const std::vector<StudyRow>& rows, bool ring) {
  constexpr auto kFormat = "{:>4} {:>6}  {:<9} {}{:<9} {:<21} {:<18} {}\n";
  print(fmt::format(kFormat, "tau", "common", "P_eq", ring ? "printed   " : "", "simulated",
                    "99.9% interval", "mean/naive symbols", "exact P_eq"));
  for (const StudyRow& row : rows) {
    print(fmt::format(
        kFormat, row.study.tau, row.study.common, fmt::format("{:.3g}", row.p_eq.get_d()),
        ring ? fmt::format("{:<10.3g}", analysis::printed_ring_p_eq(row.study).get_d()) : "",
        fmt::format("{:.3g}", row.simulated), fmt::format("{:.3g} to {:.3g}", row.low, row.high),
        fmt::format("{:.1f}/{}", row.mean_symbols, row.naive_symbols), row.p_eq.get_str()));
  }
}

int study(const StudyArguments& arguments) {
  const auto setup = to_choice<Setup>("--setup", arguments.setup, analysis::kSetupNames);
  const auto size = static_cast<unsigned>(to_number("--size", *arguments.size, 1, 200));
  const auto [first_common, last_common] = to_span("--common", *arguments.common, size);
  const auto [first_tau, last_tau] = to_span("--tau", *arguments.tau, 10'000);
  const std::uint64_t trials =
      to_number("--trials", arguments.trials.value_or("10000"), 1, 100'000'000);
  const std::uint64_t seed = to_number("--seed", arguments.seed.value_or("1"), 0, UINT64_MAX);
  const std::uint64_t cases =
      std::uint64_t{last_common - first_common + 1} * (last_tau - first_tau + 1);
  if (cases * trials * size > 200'000'000) {
    throw InputError(
        "the study is too large: rows times trials times size may be 2e8 at most; lower --trials, "
        "or narrow the ranges");
  }
  if (arguments.plot && !arguments.plot->ends_with(".svg"))
    throw InputError("the plot is SVG; give --plot a name that ends in .svg");
  Console console(false);
  std::vector<StudyRow> rows;
  for (unsigned common = first_common; common <= last_common; ++common) {
    for (unsigned tau = first_tau; tau <= last_tau; ++tau) {
      console.status(fmt::format("simulating row {} of {}", rows.size() + 1, cases));
      rows.push_back(analysis::run_study({setup, size, common, tau}, trials, seed));
    }
  }
  console.clear_status();
  if (arguments.json) {
    nlohmann::ordered_json json = {
        {"setup", *arguments.setup}, {"size", size}, {"trials", trials}, {"seed", seed}};
    for (const StudyRow& row : rows) json["rows"].push_back(row_json(row));
    print(json.dump() + "\n");
  } else {
    print_table(rows, setup == Setup::kRing);
    if (setup == Setup::kRing)
      console.say("'printed' is the value in the paper's table, which leaves out a factor.");
  }
  if (arguments.plot &&
      !(std::ofstream(*arguments.plot) << analysis::plot_study(rows) << std::flush)) {
    throw InputError(*arguments.plot +
                     ": cannot write the plot; check the path and its permissions");
  }
  return kExitResult;
}

}  // namespace

Command study_command() {
  const auto arguments = std::make_shared<StudyArguments>();
  StudyArguments& a = *arguments;
  return {"study",
          "Compute and simulate how often the paper's schemes cost as much as the naive ones",
          "dofsp study --setup ring --size 10 --common 1..4 --tau 2..10 --plot ring.svg",
          {{"--setup", "two-party|ring|star", "Which of the paper's schemes", &a.setup, true},
           {"--size", "P", "The leader's items; on a ring, the catalog's", &a.size, true},
           {"--common", "M[..M]", "How many of them are common", &a.common, true},
           {"--tau", "A[..B]", "How many scores there are to draw from", &a.tau, true},
           {"--trials", "N", "Simulated runs for each row (default 10000)", &a.trials},
           {"--seed", "N", "The simulation's seed (default 1)", &a.seed},
           {"--plot", "FILE", "Also draw the rows, as SVG", &a.plot},
           {"--json", "", "Print one JSON object", &a.json}},
          [arguments] { return study(*arguments); }};
}

}  // namespace dofsp::cli
