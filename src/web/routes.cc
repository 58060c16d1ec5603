#include "web/routes.h"

#include <absl/strings/escaping.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "web/page_files.h"

namespace dofsp::web {
namespace {

// The catalog may be large, so it counts as so many reads.
constexpr double kCatalogCost = 6;

Response ok(std::string_view type, std::string body) {
  return {200, std::string(type), std::make_shared<std::string>(std::move(body))};
}

Response ok(const nlohmann::json& body) { return ok("application/json", body.dump()); }

Response not_found() { return Response::error(404, "not-found", "there is nothing here"); }

Response too_often() {
  return Response::error(429, "busy", "this person has sent too many requests");
}

}  // namespace

Routes::Routes(net::NodeService& node, Poll poll)
    : node_(node),
      guests_(node.membership.job),
      poll_(ok("application/json", std::move(poll.json))),
      version_(std::move(poll.version)) {
  for (const PageFile& file : page_files())
    files_[std::string(file.path)] = ok(file.type, std::string(file.content));
}

Reply Routes::handle(const Request& request) {
  if (!request.path.starts_with("/api/")) {
    const auto file = files_.find(request.path);
    return file == files_.end() || request.method != "GET" ? not_found() : file->second;
  }
  const std::optional<Guest> guest = guests_.identify(request.authorization);
  if (!guest) return Response::error(403, "wrong-link", "the link is not one of this job's");
  // This comes before any rate, so that a used link cannot spend its owner's.
  const wire::Submission held = node_.submissions.latest(guest->party);
  if (!held.claim().empty() && net::browser_of(held.claim()) != guest->browser_key)
    return Response::error(403, "used-link", "the link was used in another browser");
  return handle_guest(request, guest->party);
}

Reply Routes::handle_guest(const Request& request, NodeId party) {
  const std::string route = request.method + " " + request.path;
  if (route == "POST /api/ballot") {
    if (!guests_.may_send(party)) return too_often();
    return Upload{node_.submissions.most_ballot_bytes(),
                  [this, party](const std::string& ballot) { return take_ballot(party, ballot); }};
  }
  if (!guests_.may_read(party, route == "GET /api/poll" ? kCatalogCost : 1)) return too_often();
  if (route == "GET /api/poll") return poll_;
  if (route == "GET /api/status") return status(party);
  if (route == "GET /api/ballot") return own_ballot(party);
  if (route == "GET /api/result") return result(party);
  return not_found();
}

Response Routes::status(NodeId party) {
  const Layout& layout = node_.membership.layout;
  const std::shared_ptr<const Latest> last = latest();
  nlohmann::json status = {
      {"version", version_},
      {"now", net::now_in_milliseconds()},
      {"answered", layout.parties() - layout.submitters().size() + node_.submissions.count()},
      {"frozen", node_.submissions.is_frozen()},
      {"latest", nullptr},
      {"result", last->is_for(party) ? nlohmann::json(last->id) : nullptr}};
  if (const wire::Submission held = node_.submissions.latest(party); !held.id().empty()) {
    status["latest"] = {{"id", to_hex(held.id())},
                        {"time", held.time()},
                        {"stale", held.stale()},
                        {"byKey", held.claim().empty()}};
  }
  return ok(status);
}

Response Routes::own_ballot(NodeId party) {
  std::optional<Bytes> ballot = node_.submissions.ballot(party);
  if (!ballot || net::Ballot::parse(*ballot).claim.empty()) return not_found();
  return ok("application/octet-stream", std::move(*ballot));
}

Response Routes::result(NodeId party) {
  const std::shared_ptr<const Latest> last = latest();
  return last->is_for(party) ? last->response : not_found();
}

Response Routes::take_ballot(NodeId party, const std::string& ballot) {
  const std::string& name = node_.membership.job.name(party);
  const std::string refused = "refused a ballot from " + name + "'s browser";
  try {
    const std::string trouble = net::take_from_page(node_, party, ballot, stopping_.get_token());
    if (!trouble.empty())
      node_.log(fmt::format("{}'s ballot has yet to be passed on: {}", name, trouble));
    return ok({{"passedOn", trouble.empty()}});
  } catch (const net::AlreadyHeld&) {
    // A browser sends a request again if its connection breaks.
    return ok({{"passedOn", false}});
  } catch (const net::SiblingAway& error) {
    // The cause has the sibling's address, which is no business of a guest's.
    tell(node_.options.log, Severity::kWarning, refused + ": " + error.what());
    return Response::error(503, "holder-away", "the other holder cannot take the ballot");
  } catch (const PeerError& error) {
    node_.log_failure(refused, error);
    return Response::error(409, "refused", error.what());
  }
}

bool Routes::Latest::is_for(NodeId party) const {
  return kept && !kept->sealed().empty() && !kept->foreign() && kept->counted().contains(party);
}

std::shared_ptr<const Routes::Latest> Routes::latest() {
  const std::lock_guard lock(mutex_);
  const std::uint64_t changes = node_.results.changes();
  if (latest_ && latest_->changes == changes) return latest_;
  Latest made{changes, {}, {}, {}};
  try {
    made.kept = node_.results.find(std::nullopt);
  } catch (const net::DamagedFile& damage) {
    // People can still answer, and the next run replaces it.
    node_.log_failure("the page has no result", damage);
  }
  if (made.kept) {
    nlohmann::json opened = nlohmann::json::array();
    for (const wire::Ranks& ranks : made.kept->opened())
      opened.push_back({{"begin", ranks.begin()}, {"end", ranks.end()}, {"key", ranks.key()}});
    made.id = to_hex(view(sha256(made.kept->sealed())));
    made.response = ok({{"sealed", absl::Base64Escape(made.kept->sealed())}, {"opened", opened}});
  }
  return latest_ = std::make_shared<Latest>(std::move(made));
}

}  // namespace dofsp::web
