#include "web/site.h"

#include <fmt/format.h>

#include <optional>

#include "api/net/internals.h"
#include "text/amounts.h"
#include "text/unicode.h"
#include "web/http/http.h"
#include "web/poll.h"
#include "web/routes.h"

namespace dofsp::web {

struct Site::Parts {
  net::Job job;
  SiteOptions options;
  std::optional<Routes> routes{};
  std::optional<HttpServer> http{};
};

Site::Site(const net::Job& job, const SiteOptions& options) : parts_(new Parts{job, options}) {
  check_fits_page(job);
  parts_->http.emplace(options.address);
  if (!reload() && !parts_->http->is_on_loopback()) {
    tell(
        options.report, Severity::kWarning,
        fmt::format("the page at {} is plain HTTP, off loopback: browsers refuse to encrypt there, "
                    "and whoever is on the way can change it; give --web-cert and --web-key, or "
                    "let only an HTTPS proxy reach it",
                    options.address));
  }
  std::vector<std::string> headings;
  for (const Cells& column : Access::items(job.catalog()).other_columns())
    headings.push_back(quote(column.column));
  if (!headings.empty())
    tell(options.report, Severity::kNote,
         "the invited will see this copy of the catalog, with its columns " + some_of(headings));
}

Site::~Site() {
  if (parts_->routes) parts_->routes->stop();
}

void Site::start(net::Server& server) {
  net::NodeService& node = net::Internals::service(server);
  if (node.membership.uses_pads())
    tell(node.options.log, Severity::kWarning,
         "an answer from the page is private only while its encryption holds, which pads do not "
         "change");
  Routes& routes = parts_->routes.emplace(node, describe_poll(parts_->job, node.membership));
  parts_->http->start([&routes](const Request& request) { return routes.handle(request); },
                      node.options.log);
}

bool Site::reload() {
  const SiteOptions& options = parts_->options;
  if (options.certificate.empty()) return false;
  parts_->http->use_certificate(options.certificate, options.key);
  return true;
}

}  // namespace dofsp::web
