#include "result_output.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include "command.h"
#include "json_output.h"
#include "problem/names.h"
#include "ranking_table.h"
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

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

// Names are made and written a few at a time: an intersection may be a whole grid.
void print_items(const Catalog& catalog, const std::vector<std::uint64_t>& items, bool json) {
  std::string text;
  for (const std::uint64_t item : items) {
    if (json && item != items.front()) text += ',';
    text += json ? json_text(catalog.name(item)) : printable(catalog.name(item)) + "\n";
    if (text.size() > 65536) print(std::exchange(text, {}));
  }
  print(text);
}

void print_json(const Catalog& catalog, const Request& request, const Result& result,
                const ResultStyle& style) {
  const bool solves = request.operation == Operation::kSolve;
  print(fmt::format(R"({{"status":"{}","items":[)", name_of(result.status)));
  print_items(catalog, result.items, true);
  if (solves && style.question.top > 0) {
    print(R"(],"ranking":[)");
    for (const Group& group : result.ranking) {
      print(&group == &result.ranking.front() ? R"({"items":[)" : R"(,{"items":[)");
      print_items(catalog, group.items, true);
      print("]," +
            json_text({{"score", text_or_null(group.score)}, {"total", text_or_null(group.total)}})
                .substr(1));
    }
  }
  Json rest = {{"count", result.count}, {"score", text_or_null(result.score)}};
  if (solves && style.question.prefer != Preference::kScore)
    rest["total"] = text_or_null(result.total);
  rest["scheme"] = name_of(style.scheme);
  if (!result.absent.empty()) rest["absent"] = result.absent;
  for (const Receipt& each : result.counted)
    rest["counted"].push_back(
        {{"party", each.party},
         {"id", each.id},
         {"time", each.time == std::chrono::sys_seconds() ? Json() : Json(utc_text(each.time))}});
  if (style.announced) {
    rest["operation"] = name_of(request.operation);
    rest["time"] = utc_text(*style.announced);
    if (style.stale) rest["stale"] = *style.stale;
  } else {
    rest["cost"] = cost_json(result.cost, style.directions);
  }
  print("]," + json_text(rest).substr(1) + "\n");
}

std::string describe_optimum(const Question& question, const Result& result) {
  const bool most = question.prefer == Preference::kMost;
  std::vector<std::string> facts;
  if (!result.total.empty())
    facts.push_back(most ? result.total + " accepting" : "total " + result.total);
  if (!result.score.empty()) facts.push_back("score " + result.score);
  std::string text =
      counted(result.count, most || question.quorum > 0 ? "best item" : "best common item");
  if (result.count < question.top) text += " (there are no more)";
  if (facts.empty()) return text;
  return fmt::format("{}, {}with {}", text, result.ranking.size() > 1 ? "the first " : "",
                     fmt::join(facts, " and "));
}

std::string describe_status(const Request& request, const Question& question,
                            const Result& result) {
  const std::string accepted =
      question.quorum > 0 ? fmt::format("that at least {} accept", question.quorum) : "in common";
  switch (result.status) {
    case Status::kOptimal:
      return describe_optimum(question, result);
    case Status::kFound:
      return counted(result.count, "item") + " " + accepted;
    case Status::kBelowThreshold:
      return fmt::format("below-threshold: {} {}, and {} needed", counted(result.count, "item"),
                         accepted, request.threshold);
    case Status::kInfeasible:
      break;
  }
  const bool most = request.operation == Operation::kSolve && question.prefer == Preference::kMost;
  const bool all = question.quorum == 0 && !most;
  return fmt::format(
      "infeasible: nothing {}{}{}",
      all || question.quorum > 0 ? accepted : "that any party accepts",
      all || question.require.empty() ? "" : ", the required among them",
      most ? ""
      : question.prefer == Preference::kScore
          ? "; asking with --most finds what the most parties accept"
          : "; --maximize-total with a lower --quorum finds the best that fewer accept");
}

}  // namespace

std::string describe(const Request& request, const Question& question, const Result& result) {
  const std::string text = describe_status(request, question, result);
  return result.absent.empty() ? text : fmt::format("{}; absent: {}", text, some_of(result.absent));
}

void print_result(const Catalog& catalog, const Request& request, const Result& result,
                  const ResultStyle& style) {
  if (style.json) return print_json(catalog, request, result, style);
  if (request.operation == Operation::kCount) return print(fmt::format("{}\n", result.count));
  if (!result.ranking.empty() && isatty(STDOUT_FILENO) == 1)
    return print_ranking(catalog, style.question, result.ranking);
  print_items(catalog, result.items, false);
}

int conclude(const Catalog& catalog, const Request& request, const Result& result,
             const ResultStyle& style, Console& console) {
  console.clear_status();
  print_result(catalog, request, result, style);
  const Cost& cost = result.cost;
  console.say(fmt::format(
      "{} ({}: {}, {}{})", describe(request, style.question, result), name_of(style.scheme),
      counted(cost.rounds, "round"), human_bytes(static_cast<double>(cost.bytes)),
      cost.field == 0 ? ""
                      : fmt::format(", {} of F_{}", counted(cost.symbols, "symbol"), cost.field)));
  return exit_code(result);
}

void print_announcement(const net::Job& job, const net::Announcement& heard, bool json) {
  print_result(job.catalog(), {heard.operation, heard.threshold}, heard.result,
               {job.scheme(), job.question(), json, false, heard.time, heard.stale});
}

int exit_code(const Result& result) {
  return result.status == Status::kOptimal || result.status == Status::kFound ? kExitResult
                                                                              : kExitNothing;
}

}  // namespace dofsp::cli
