#pragma once

#include <map>
#include <string>

#include "web/http/http.h"

namespace dofsp::web {

/// Holds each address to the limits. One thread uses it.
class Callers {
 public:
  explicit Callers(const HttpLimits& limits) : limits_(limits) {}

  /// What a connected socket's peer counts as. Empty for one that is held only to the total.
  [[nodiscard]] std::string name_of(int socket) const;
  /// If it is let in, `leave` must follow.
  bool enter(const std::string& caller);
  void leave(const std::string& caller);
  bool may_ask(const std::string& caller);
  /// Whether a connection may wait for another request. Such ones must not crowd out new callers.
  bool may_stay(const std::string& caller);

 private:
  struct Use {
    std::size_t connections = 0;
    Allowance requests;
  };

  HttpLimits limits_;
  std::size_t connections_ = 0;
  std::map<std::string, Use> uses_;
};

}  // namespace dofsp::web
