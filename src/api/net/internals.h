#pragma once

#include <mutex>

#include "dofsp/server.h"
#include "input/catalog/access.h"
#include "net/job/membership.h"
#include "net/run/sealed_result.h"

namespace dofsp::net {

class NodeService;

struct Job::Parts {
  /// `arranged` has been through `JobSpec::arrange`.
  Parts(JobSpec arranged, Catalog read);

  /// Of the catalog. Hashing a large one is slow, and making a job does without.
  [[nodiscard]] const Digest& digest() const;

  JobSpec spec;
  Catalog catalog;
  std::vector<Member> members;

 private:
  mutable std::once_flag hashed_;
  mutable Digest digest_{};
};

/// Opens the public types of private runs to their implementation.
struct Internals {
  static PublicKey public_key(const Certificate& certificate) { return PublicKey(certificate); }
  static const Certificate& certificate(const PublicKey& key) { return *key.certificate_; }
  static const JobSpec& spec(const Job& job) { return job.parts_->spec; }
  static const Identity& identity(const PrivateKey& key) { return *key.identity_; }
  /// It lasts until the server stops.
  static NodeService& service(Server& server);
  /// It refers to the job's catalog, so the job must outlive it. Throws `InputError`.
  static Membership membership(const Job& job, const PrivateKey& key, Duration timeout);
  /// What a set's party puts into this job's runs. Throws `InputError`.
  static std::shared_ptr<const BitVector> input(const Job& job, const Set& set) {
    return Access::input(set, job.catalog(), job.parts_->spec.criteria);
  }
  static Result result(const Job& job, const Outcome& outcome,
                       const std::vector<std::size_t>& absent,
                       std::span<const wire::Submission> counted, const Cost& cost = {});
  static Announcement announcement(const Job& job, const PastResult& past,
                                   std::optional<bool> stale);
  static Receipt receipt(const Job& job, const wire::Submission& label);
};

}  // namespace dofsp::net
