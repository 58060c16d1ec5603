#include "result_output.h"

#include <fmt/format.h>

#include "command.h"
#include "json_output.h"
#include "problem/names.h"
#include "text/unicode.h"

namespace dofsp::cli {
namespace {

Json cost_json(const Cost& cost, bool directions) {
  Json json = {{"rounds", cost.rounds}, {"bytes", cost.bytes}};
  if (cost.field == 0) return json;
  json["field"] = cost.field;
  json["symbols"] = cost.symbols;
  if (directions) {
    json["upload_symbols"] = cost.upload_symbols;
    json["download_symbols"] = cost.download_symbols;
  }
  return json;
}

}  // namespace

std::string describe(const Request& request, const Result& result) {
  switch (result.status) {
    case Status::kOptimal:
      return counted(result.count, "best common item") +
             (result.score.empty() ? "" : ", with score " + result.score);
    case Status::kFound:
      return counted(result.count, "item") + " in common";
    case Status::kBelowThreshold:
      return fmt::format("below-threshold: {} in common, and {} needed",
                         counted(result.count, "item"), request.threshold);
    case Status::kInfeasible:
      break;
  }
  return "infeasible: nothing in common";
}

void print_result(const Catalog& catalog, const Request& request, const Result& result,
                  const ResultStyle& style) {
  // Names are made and written a few at a time: an intersection may be a whole grid.
  std::string text =
      style.json ? fmt::format(R"({{"status":"{}","items":[)", name_of(result.status)) : "";
  for (const std::uint64_t item : result.items) {
    if (style.json && item != result.items.front()) text += ',';
    text += style.json ? json_text(catalog.name(item)) : printable(catalog.name(item)) + "\n";
    if (text.size() > 65536) print(std::exchange(text, {}));
  }
  if (style.json) {
    Json rest = {{"count", result.count},
                 {"score", result.score.empty() ? Json() : Json(result.score)},
                 {"scheme", name_of(style.scheme)}};
    if (style.announced) {
      rest["operation"] = name_of(request.operation);
      rest["time"] = utc_text(*style.announced);
      if (style.stale) rest["stale"] = *style.stale;
    } else {
      rest["cost"] = cost_json(result.cost, style.directions);
    }
    text += "]," + json_text(rest).substr(1) + "\n";
  } else if (request.operation == Operation::kCount) {
    text = fmt::format("{}\n", result.count);
  }
  print(text);
}

int conclude(const Catalog& catalog, const Request& request, const Result& result,
             const ResultStyle& style, Console& console) {
  console.clear_status();
  print_result(catalog, request, result, style);
  const Cost& cost = result.cost;
  console.say(fmt::format(
      "{} ({}: {}, {}{})", describe(request, result), name_of(style.scheme),
      counted(cost.rounds, "round"), human_bytes(static_cast<double>(cost.bytes)),
      cost.field == 0 ? ""
                      : fmt::format(", {} of F_{}", counted(cost.symbols, "symbol"), cost.field)));
  return exit_code(result);
}

void print_announcement(const net::Job& job, const net::Announcement& heard, bool json) {
  print_result(
      job.catalog(), {heard.operation, heard.threshold}, heard.result,
      {.scheme = job.scheme(), .json = json, .announced = heard.time, .stale = heard.stale});
}

int exit_code(const Result& result) {
  return result.status == Status::kOptimal || result.status == Status::kFound ? kExitResult
                                                                              : kExitNothing;
}

}  // namespace dofsp::cli
