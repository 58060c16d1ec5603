#include "input.h"
#include "net/job/job_spec.h"

// A job file. One that is accepted must come back the same from being written out.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp;
  std::optional<net::JobSpec> job;
  try {
    job = net::parse_job(decode_text("job", fuzz::Input(data, size).bytes()));
  } catch (const InputError&) {
    return 0;
  }
  fuzz::require(net::parse_job({"again", net::format_job(*job)}).terms() == job->terms());
  return 0;
}
