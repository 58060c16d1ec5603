#pragma once

#include <string>

#include "dofsp/job.h"
#include "net/job/membership.h"

namespace dofsp::web {

/// Throws `InputError` unless the page can show this job.
void check_fits_page(const net::Job& job);

/// Changes when the job's terms or its catalog do.
std::string poll_version(const net::Membership& host);

/// All that the page needs of a job and its catalog, as JSON. web/src/protocol/poll.ts has its
/// fields.
std::string describe_poll(const net::Job& job, const net::Membership& host);

}  // namespace dofsp::web
