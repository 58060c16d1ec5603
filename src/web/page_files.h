#pragma once

#include <span>
#include <string_view>

namespace dofsp::web {

struct PageFile {
  std::string_view path;
  std::string_view type;
  std::string_view content;
};

/// web/build.mjs writes this function, from the page's sources.
std::span<const PageFile> page_files();

}  // namespace dofsp::web
