#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

#include "job_arguments.h"
#include "json_output.h"
#include "text/unicode.h"

namespace dofsp::cli {
namespace {

struct StatusArguments {
  JobArguments job;
  bool json = false;
};

struct PartyRow {
  const net::Member& member;
  const Receipt* answer;  // none for a party that runs a node, or is awaited
};

std::vector<PartyRow> party_rows(const net::Job& job, const net::Attendance& attendance) {
  std::map<std::string, const Receipt*> answers;
  for (const Receipt& each : attendance.answered) answers[each.party] = &each;
  std::vector<PartyRow> rows;
  for (const net::Member& member : job.members()) {
    if (member.role != net::Role::kHelper) rows.push_back({member, answers[member.name]});
  }
  return rows;
}

std::string_view state_of(const PartyRow& row) {
  if (row.member.role != net::Role::kSubmitter) return "node";
  return row.answer != nullptr ? "answered" : "awaited";
}

bool has_time(const PartyRow& row) {
  return row.answer != nullptr && row.answer->time != std::chrono::sys_seconds();
}

Json status_json(const std::vector<PartyRow>& rows, const net::Attendance& attendance) {
  Json json = {{"status", attendance.problem.empty() ? "ready" : "waiting"},
               {"frozen", attendance.frozen}};
  if (!attendance.problem.empty()) json["problem"] = attendance.problem;
  for (const PartyRow& row : rows) {
    Json& party = json["parties"].emplace_back(Json{
        {"name", row.member.name}, {"full_name", row.member.full_name}, {"state", state_of(row)}});
    if (row.answer != nullptr) party["id"] = row.answer->id;
    if (has_time(row)) party["time"] = utc_text(row.answer->time);
  }
  return json;
}

void print_parties(const std::vector<PartyRow>& rows) {
  std::size_t width = 0;
  for (const PartyRow& row : rows) width = std::max(width, display_width(row.member.full_name));
  std::string text;
  for (const PartyRow& row : rows) {
    const std::string& name = row.member.full_name;
    text +=
        fmt::format("{}{}  {}{}\n", printable(name), std::string(width - display_width(name), ' '),
                    state_of(row) == "node" ? "runs a node" : state_of(row),
                    has_time(row) ? " " + utc_text(row.answer->time) : "");
  }
  print(text);
}

int status(const StatusArguments& arguments) {
  Console console(false);
  const net::CallOptions options = arguments.job.call_options(console);
  const LoadedJob loaded = arguments.job.load(console);
  const net::Attendance attendance = loaded.client().attendance(false, options);
  console.clear_status();
  const std::vector<PartyRow> rows = party_rows(loaded.job, attendance);
  arguments.json ? print(json_text(status_json(rows, attendance)) + "\n") : print_parties(rows);
  const std::size_t parties = loaded.job.parties().size();
  console.say(fmt::format(
      "{} of {} have answered; {}", parties - attendance.awaited.size(), parties,
      !attendance.problem.empty() ? "no run can go ahead yet: " + attendance.problem
      : attendance.frozen ? "a run has gone ahead without the rest, so nobody can answer any more"
      : attendance.awaited.empty()
          ? "a run can go ahead"
          : "a run can go ahead without the rest, who then cannot answer"));
  return kExitResult;
}

}  // namespace

Command status_command() {
  const auto arguments = std::make_shared<StatusArguments>();
  Command command{"status",
                  "Show who has answered, and whether a run can go ahead",
                  "dofsp status --job job.toml --key alice.key",
                  {},
                  [arguments] { return status(*arguments); }};
  arguments->job.add_to(command, true);
  arguments->job.add_deadline_to(command);
  command.arguments.push_back({"--json", "", "Print one JSON object", &arguments->json});
  return command;
}

}  // namespace dofsp::cli
