#pragma once

#include <string>
#include <utility>
#include <vector>

namespace dofsp::test {

/// Each is a name and its content.
using Parts = std::vector<std::pair<std::string, std::string>>;

/// The bytes of a zip archive.
std::string zipped(const Parts& parts, bool compress = true);

struct XlsxExtras {
  std::string strings{};     ///< <si> elements
  std::string styles{};      ///< What <styleSheet> holds
  std::string properties{};  ///< Attributes of <workbookPr>
};

/// The parts of a workbook, from each sheet's name and the XML of its rows.
Parts xlsx_parts(const Parts& sheets, const XlsxExtras& extras = {});
Parts ods_parts(const Parts& sheets);

}  // namespace dofsp::test
