#include "web/poll.h"

#include <absl/strings/escaping.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "api/net/internals.h"
#include "input/sets/slots.h"
#include "net/run/ballot.h"
#include "problem/limits.h"
#include "problem/names.h"

namespace dofsp::web {
namespace {

using Json = nlohmann::json;

std::string base64(std::string_view bytes) { return absl::Base64Escape(std::string(bytes)); }

Json members_of(const net::Membership& host) {
  Json members = Json::array();
  for (const net::MemberSpec& member : host.job.members) {
    Json& each = members.emplace_back(
        Json{{"name", member.name},
             {"shown", member.shown()},
             {"role", net::kRoleNames.at(static_cast<std::size_t>(member.role))}});
    if (member.role == net::Role::kSubmitter) continue;
    each["signingKey"] = base64(member.key.signing_key());
    if (const auto key = member.key.sealing_key()) each["sealingKey"] = base64(key->bytes());
  }
  return members;
}

Json question_of(const net::JobSpec& job) {
  constexpr std::array kPreferences = {"score", "most", "highest-total", "lowest-total"};
  const Criteria& criteria = job.criteria;
  Json question = {{"top", criteria.top},
                   {"quorum", criteria.quorum},
                   {"required", criteria.required},
                   {"prefer", kPreferences.at(static_cast<std::size_t>(criteria.prefer))},
                   {"planes", criteria.planes()},
                   {"operations", Json::array()}};
  for (const Operation operation : job.allowed)
    question["operations"].push_back(name_of(operation));
  if (!criteria.sums()) return question;
  const RatingUnits units(criteria);
  question["ratings"] = {{"column", job.question.ratings.column},
                         {"worded", job.question.ratings.scale.empty()},
                         {"least", criteria.scale.least},
                         {"most", criteria.scale.most},
                         {"step", criteria.scale.step},
                         {"places", criteria.scale.places},
                         {"base", units.base},
                         {"unit", units.unit}};
  return question;
}

// A catalog whose times cannot be read is still a list.
Json slots_or_null(const RankedItems& items) {
  if (!has_slots(items)) return nullptr;
  try {
    const Slots slots = slots_of(items);
    std::vector<std::int64_t> starts, ends;
    for (const Slot& slot : slots.all) {
      starts.push_back(slot.utc.begin);
      ends.push_back(slot.utc.end);
    }
    return {{"zoned", slots.zoned}, {"starts", starts}, {"ends", ends}};
  } catch (const InputError&) {
    return nullptr;
  }
}

Json catalog_of(const RankedItems& items, const net::JobSpec& job) {
  const auto each_item = [&](const auto& text) {
    Json cells = Json::array();
    for (std::uint64_t item = 0; item < items.size(); ++item) cells.push_back(text(item));
    return cells;
  };
  Json columns = Json::array();
  for (const Cells& column : items.other_columns())
    columns.push_back({{"heading", column.column}, {"cells", each_item(column.text)}});
  if (job.is_model)
    columns.push_back({{"heading", "objective"}, {"cells", each_item([&](std::uint64_t item) {
                                                    return items.score(item);
                                                  })}});
  return {{"items", each_item([&](std::uint64_t item) { return items.name(item); })},
          {"columns", std::move(columns)},
          {"ranking", job.is_model                          ? "model"
                      : job.catalog.score_column.empty()    ? "order"
                      : job.catalog.goal == Goal::kMinimize ? "lowest"
                                                            : "highest"},
          {"score", job.is_model ? "objective" : job.catalog.score_column},
          {"order", items.ranking().order()},
          {"levels", items.ranking().levels().starts()},
          {"slots", slots_or_null(items)}};
}

}  // namespace

void check_fits_page(const net::Job& job) {
  const RankedItems& items = Access::items(job.catalog());
  net::check_takes_browsers(net::Internals::spec(job), items.size());
  const std::vector<Cells> columns = items.other_columns();
  std::uint64_t bytes = 0;
  for (std::uint64_t item = 0; item < items.size() && bytes <= kMaxPageBytes; ++item) {
    bytes += items.name(item).size();
    for (const Cells& column : columns) bytes += column.text(item).size() + 3;
  }
  if (bytes > kMaxPageBytes || columns.size() > kMaxPageColumns) {
    throw InputError(
        fmt::format("{}: the page's limits are {} MiB of text and {} further columns; give this "
                    "node a copy with fewer columns, with --catalog",
                    job.catalog_path(), kMaxPageBytes >> 20, kMaxPageColumns));
  }
}

Poll describe_poll(const net::Job& job, const net::Membership& host) {
  const net::JobSpec& spec = host.job;
  Json poll = {{"id", spec.id},
               {"title", spec.title},
               {"jobDigest", base64(view(job_digest(spec)))},
               {"catalogDigest", base64(view(host.catalog))},
               {"questionMark", base64(question_mark(spec))},
               {"scheme", name_of(spec.scheme)},
               {"seeded", !host.uses_pads()},
               {"maxRuns", spec.max_runs},
               {"minAnswers", spec.min_answers},
               {"members", members_of(host)},
               {"holders", host.layout.holders()},
               {"host", host.self},
               {"question", question_of(spec)},
               {"catalog", catalog_of(Access::items(job.catalog()), spec)}};
  const auto text = [&] { return poll.dump(-1, ' ', false, Json::error_handler_t::replace); };
  const std::string version = to_hex(view(sha256(text())));
  poll["version"] = version;
  return {text(), version};
}

}  // namespace dofsp::web
