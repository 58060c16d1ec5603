#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace dofsp::cli {

using Json = nlohmann::ordered_json;

/// ASCII only, so that no name can hold a control character for a terminal. A path need not be
/// UTF-8, so a stray byte is replaced.
inline std::string json_text(const Json& value) {
  return value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

inline Json error_json(const std::string& message, int exit_code) {
  return {{"status", "error"}, {"error", message}, {"exit_code", exit_code}};
}

}  // namespace dofsp::cli
