#pragma once

#include <string>

#include "dofsp/job.h"
#include "net/job/membership.h"

namespace dofsp::web {

/// Throws `InputError` unless the page can show this job.
void check_fits_page(const net::Job& job);

struct Poll {
  std::string json;
  std::string version;  ///< It changes when anything that the page shows does.
};

/// All that the page needs of a job and its catalog, as JSON. web/src/protocol/poll.ts has its
/// fields.
Poll describe_poll(const net::Job& job, const net::Membership& host);

}  // namespace dofsp::web
