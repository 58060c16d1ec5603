#include "dofsp/server.h"

#include <fmt/format.h>

#include <mutex>
#include <utility>

#include "api/net/internals.h"
#include "net/run/serve/listening_node.h"

namespace dofsp::net {
namespace {

void check_role(const MemberSpec& member, bool has_set) {
  if (!member.listens()) {
    throw InputError(
        fmt::format("wrong role: {} does not listen in this job; with this key, run `dofsp {}`",
                    member.name, member.role == Role::kLeader ? "solve" : "submit"));
  }
  if (member.role == Role::kHelper && has_set)
    throw InputError(member.name + " is a helper, which has no set; leave it out");
  if (member.role != Role::kHelper && !has_set)
    throw InputError(fmt::format("{} serves {}'s set; give it", member.name, member.party));
}

// A callback that throws costs neither the run nor the process.
ServiceOptions service_options(const Membership& membership, const Job& job,
                               ServerOptions options) {
  const fs::path beside_key = membership.key_file.parent_path();
  const std::string& name = membership.member().name;
  ServiceOptions made{
      (options.state_folder.empty() ? beside_key : fs::path(options.state_folder)) /
          (name + ".state"),
      options.pad_folder.empty() ? beside_key / (name + ".pads") : fs::path(options.pad_folder),
      options.listen};
  made.log = [report = std::move(options.report)](Severity severity, const std::string& line) {
    try {
      tell(report, severity, line);
    } catch (...) {
      // There is nowhere left to say so.
    }
  };
  if (!options.on_result) return made;
  made.announced = [&job, log = made.log,
                    on_result = std::move(options.on_result)](const PastResult& result) {
    try {
      on_result(Internals::announcement(job, result, false));
    } catch (const std::exception& error) {
      log(Severity::kWarning,
          std::string("a result is kept, but could not be handed on: ") + error.what());
    } catch (...) {
      log(Severity::kWarning, "a result is kept, but could not be handed on");
    }
  };
  return made;
}

}  // namespace

struct Server::Parts {
  Job job;
  Membership membership;
  std::string address{};
  std::mutex stopping{};  // held until the node is gone
  std::mutex mutex{};     // never held for long, so that a callback may replace the set
  std::unique_ptr<ListeningNode> node{};
};

Server::Server(const Job& job, const PrivateKey& key, std::optional<Set> set, ServerOptions options)
    : parts_(new Parts{job, Internals::membership(job, key, options.timeout)}) {
  const Membership& membership = parts_->membership;
  check_role(membership.member(), set.has_value());
  if (!options.listen.empty()) check_address(options.listen);
  auto bits = set ? Internals::input(job, *set) : nullptr;
  ServiceOptions service = service_options(membership, parts_->job, std::move(options));
  if (membership.self >= membership.layout.nodes())
    service.log(Severity::kWarning,
                membership.member().name + " is spare: the job's scheme does not use it");
  for (const std::string& caution : membership.cautions({membership.job.allowed.front()}))
    service.log(Severity::kWarning, caution);
  parts_->node = std::make_unique<ListeningNode>(membership, std::move(bits), std::move(service));
  parts_->address = parts_->node->address();
}

Server::Server(Server&& other) noexcept = default;

Server& Server::operator=(Server&& other) noexcept {
  if (this == &other) return *this;
  stop();
  parts_ = std::move(other.parts_);
  return *this;
}

Server::~Server() { stop(); }

std::string Server::address() const { return parts_->address; }

void Server::replace_set(const Set& set) {
  check_role(parts_->membership.member(), true);
  const std::lock_guard lock(parts_->mutex);
  if (!parts_->node) throw InputError("the server has stopped; make a new one");
  parts_->node->replace_set(Internals::input(parts_->job, set));
}

NodeService& Internals::service(Server& server) { return server.parts_->node->service(); }

void Server::stop() {
  if (!parts_) return;
  const std::lock_guard stopping(parts_->stopping);
  std::unique_lock lock(parts_->mutex);
  const std::unique_ptr<ListeningNode> node = std::move(parts_->node);
  lock.unlock();
}

}  // namespace dofsp::net
