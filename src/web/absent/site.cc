#include "web/site.h"

namespace dofsp::web {

struct Site::Parts {};

Site::Site(const net::Job& /*job*/, const SiteOptions& /*options*/) {
  throw InputError(
      "this dofsp was built without the page; install npm and Boost's headers, and build it again");
}

Site::~Site() = default;

void Site::start(net::Server& /*server*/) {}

bool Site::reload() { return false; }

}  // namespace dofsp::web
