#include "dofsp/job.h"

#include <fmt/format.h>

#include <utility>

#include "api/net/internals.h"
#include "input/catalog/catalogs.h"
#include "input/catalog/files.h"

namespace dofsp::net {

Job::Parts::Parts(JobSpec arranged, Catalog read)
    : spec(std::move(arranged)), catalog(std::move(read)) {
  for (const MemberSpec& each : spec.members)
    members.push_back({each.name, each.party, each.role, each.address,
                       Internals::public_key(each.key), each.shown()});
}

const Digest& Job::Parts::digest() const {
  std::call_once(hashed_, [&] { digest_ = Access::items(catalog).digest(); });
  return digest_;
}

Job::Job(std::shared_ptr<const Parts> parts) : parts_(std::move(parts)) {}

Job Job::read(const std::string& path, const Reporter& report, const std::string& catalog) {
  JobSpec spec = read_job(path);
  if (!catalog.empty()) spec.catalog_file = catalog;
  CatalogOptions reading = spec.catalog;
  reading.report = report;
  Catalog items =
      spec.is_model
          ? Catalog::read_model(spec.catalog_file, report)
          : Access::catalog(table_catalog(catalog_text(read_bytes(spec.catalog_file), reading),
                                          reading, spec.version == 1));
  auto parts = std::make_shared<Parts>(std::move(spec), std::move(items));
  // It is part of loading, and no call's deadline should pay for it.
  static_cast<void>(parts->digest());
  return Job(std::move(parts));
}

const Catalog& Job::catalog() const { return parts_->catalog; }

std::string Job::catalog_path() const { return parts_->spec.catalog_file; }

Scheme Job::scheme() const { return parts_->spec.scheme; }

Topology Job::topology() const { return parts_->spec.topology; }

const Question& Job::question() const { return parts_->spec.question; }

std::vector<std::string> Job::parties() const { return parts_->spec.parties(); }

const std::vector<Member>& Job::members() const { return parts_->members; }

const Member& Job::member(const PublicKey& key) const {
  return parts_->members[parts_->spec.require(Internals::certificate(key))];
}

std::string Job::link(const PrivateKey& key, const std::string& url) const {
  check_takes_browsers(parts_->spec, catalog().size());
  return invitation_link(parts_->spec, Internals::identity(key), url);
}

std::string Job::link_table(const std::vector<PrivateKey>& keys, const std::string& url) const {
  check_takes_browsers(parts_->spec, catalog().size());
  std::vector<Identity> identities;
  identities.reserve(keys.size());
  for (const PrivateKey& key : keys) identities.push_back(Internals::identity(key));
  return invitation_table(parts_->spec, identities, url);
}

Result Internals::result(const Job& job, const Outcome& outcome,
                         const std::vector<std::size_t>& absent,
                         std::span<const wire::Submission> counted, const Cost& cost) {
  const JobSpec& spec = job.parts_->spec;
  Result made = Access::items(job.catalog())
                    .to_result(outcome, spec.criteria, spec.parties().size() - absent.size(), cost);
  for (const std::size_t party : absent) made.absent.push_back(spec.members[party].name);
  for (const wire::Submission& label : counted) made.counted.push_back(receipt(job, label));
  return made;
}

Announcement Internals::announcement(const Job& job, const PastResult& past,
                                     std::optional<bool> stale) {
  return {past.request.operation, past.request.threshold,
          result(job, past.outcome, past.absent, past.counted), past.time, stale};
}

Receipt Internals::receipt(const Job& job, const wire::Submission& label) {
  // A time that no clock could show is a sender's own business, and must not overflow ours.
  const auto seconds =
      static_cast<std::int64_t>(std::min<std::uint64_t>(label.time() / 1000, UINT32_MAX));
  return {job.members()[label.party()].name, to_hex(label.id()),
          std::chrono::sys_seconds(std::chrono::seconds(seconds))};
}

Membership Internals::membership(const Job& job, const PrivateKey& key, Duration timeout) {
  if (timeout < std::chrono::seconds(1) || timeout > std::chrono::hours(24))
    throw InputError(
        fmt::format("a timeout cannot be {} ms; give one from a second to a day", timeout.count()));
  const Job::Parts& parts = *job.parts_;
  const RankedItems& items = Access::items(parts.catalog);
  Membership made(parts.spec, *key.identity_, items.ranking().levels(), parts.digest());
  made.timeout = timeout;
  made.key_file = key.path_;
  return made;
}

}  // namespace dofsp::net
